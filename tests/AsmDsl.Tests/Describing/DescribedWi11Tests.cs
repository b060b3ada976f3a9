using AsmDsl.Describing;
using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>The Wi11 as a description, beside the one that is built in.</summary>
public class DescribedWi11Tests
{
    private static readonly DescribedMachine Wi11 = Described.Example("wi11");

    public static TheoryData<string> Cases =>
        [.. ConformanceCase.Names("corpus/wi11").Where(name => ConformanceCase.Read(name).Files.Length == 1)];

    [Theory]
    [MemberData(nameof(Cases))]
    public void ACorpusCaseGivesTheSameErrorsOrTheSameImageAndResults(string name)
    {
        var known = ConformanceCase.Read(name);

        AssertAgree(File.ReadAllText(known.Paths[0]), [.. known.Runs.Select(run => run.Stdin)]);
    }

    [Fact]
    public void TheRarerInstructionsGiveTheSameResults() => AssertAgree(
        """
        Rare  .ORIG x3000
              TRAP  x43
              NOT   R1,R0
              STI   R1,Ptr
              LDI   R2,Ptr
              LEA   R3,Sub
              JSRR  R3,#0
              JMP   Done
        Sub   DBUG
              JMPR  R7,#0
        Done  DEBUG
              TRAP  x26
        Ptr   .FILL x4000
              .END
        """,
        string.Empty);

    [Fact]
    public void EveryWordDecodesToTheSameInstruction()
    {
        var builtIn = MachineCatalogue.Find("wi11")!;

        var differing = Enumerable.Range(0, 1 << 16).Where(word => Decode(builtIn, word) != Decode(Wi11, word));

        Assert.Empty(differing);

        static string Decode(Machine machine, int word)
        {
            var decoded = new Decoder(machine.Instructions, _ => (ulong)word).Decode(0x3000)!;
            return $"{decoded.Form.Mnemonic} {string.Join(',', decoded.Fields.Select(field => field.Raw))}";
        }
    }

    private static void AssertAgree(string source, params string[] inputs)
    {
        var builtIn = Assembled.From("wi11", source);
        var described = Wi11.Assemble(source);

        Assert.Equal(ErrorsOf(builtIn), ErrorsOf(described));
        if (ErrorsOf(builtIn).Length == 0)
        {
            Assert.Equal(CellsOf(builtIn), CellsOf(described));
            Assert.Equal(builtIn.Image.Entry, described.Image.Entry);
            Assert.All(inputs, input => Assert.Equal(ResultOf(builtIn, input), ResultOf(described, input)));
        }
    }

    private static string[] ErrorsOf(Assembled program) =>
    [
        .. program.Diagnostics
            .Where(found => found.Severity == AssemblySeverity.Error)
            .Select(found => $"{found.Id} {found.Location.Line}:{found.Location.Column}"),
    ];

    private static IEnumerable<(ulong Address, ulong Cell)> CellsOf(Assembled program) => program.Image.Segments
        .SelectMany(segment => Enumerable.Range(0, (int)segment.Length).Select(i => (segment.Address + (ulong)i, segment.Cells[i])));

    private static string ResultOf(Assembled program, string input)
    {
        var simulator = program.Load(new RunOptions { StepLimit = 5_000_000 });
        string ending;
        try
        {
            var result = simulator.Run(input);
            ending = $"{result.Output} after {result.Steps} steps";
        }
        catch (MachineFaultException fault)
        {
            ending = $"{simulator.Output} and {fault.Kind} at {fault.Address}";
        }

        return $"{ending}: {string.Join(' ', program.Image.Machine.Registers.All.Select(register => simulator.Processor[register]))}";
    }
}
