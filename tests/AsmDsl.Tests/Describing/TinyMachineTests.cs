using AsmDsl.Describing;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>The machine at the top of the reference page.</summary>
public class TinyMachineTests
{
    private const string Sum = """
               clr r0
               li r1, 10
               li r2, -1
        again: add r0, r1
               add r1, r2
               bnz again
               out r0
               halt
        """;

    private readonly DescribedMachine tiny = Described.Example("tiny");

    [Fact]
    public void ItAssemblesAsItsTableSays() => Assert.Equal("1000 140A 18FF 2100 2600 4003 5000 0000", tiny.Assemble(Sum).Hex());

    [Fact]
    public void ItRuns() => Assert.Equal("55", tiny.Assemble(Sum).Run().Output);

    [Fact]
    public void ItIsOnThePage() =>
        Assert.Contains(tiny.Source.Text, File.ReadAllText(SamplePrograms.PathOf("docs/machine-files.md")).ReplaceLineEndings("\n"));

    [Fact]
    public void ItKnowsWhereItsPartsAreDeclared()
    {
        Assert.Equal(("tiny", "Tiny", "test.machine"), (tiny.Id, tiny.Family, tiny.Source.Path));
        Assert.Equal("test.machine(9,9)", tiny.Declarations.Single(each => each.Name == "imm").Span.Location.ToString());
        Assert.Equal("test.machine(17,5)", tiny.DeclarationOf(tiny.Instructions.Find("add")![0])!.Value.Location.ToString());
    }
}
