using AsmDsl.Disassembling;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.AllMachines;

public sealed class DisassemblyTests
{
    public static TheoryData<string> Machines => MachineTableTests.Machines;

    [Theory]
    [MemberData(nameof(Machines))]
    public void EveryInstructionReassemblesToTheSameCells(string id)
    {
        var encodings = new Encodings(id);
        var (total, asData) = (0, new List<string>());

        foreach (var forms in encodings.Set.Executable.Chunk(60))
        {
            var disassembly = RoundTrip(encodings.Link(forms.SelectMany(form => encodings.Of(form, 3)).SelectMany(sample => sample.Units)));
            total += disassembly.Stretches.Count;
            asData.AddRange(disassembly.Stretches.Where(stretch => stretch.Fidelity == Fidelity.Data).Select(stretch => $"{stretch.Instruction?.Form}"));
        }

        // Writing everything as data would give the same cells too.
        Assert.True(asData.Count < total / 3, $"{asData.Count} of {total} came out as data: {string.Join("; ", asData.Distinct().Take(20))}");
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void OurProgramsReassembleToTheSameCells(string id)
    {
        var encodings = new Encodings(id);
        var programs = SamplePrograms.Own(id).Select(sample => sample.Load().Program);

        // Where cells are unbounded, no source can put data among the code.
        Assert.All(encodings.Machine.CodeSpace.CellBits == Bits.Unbounded ? programs : programs.Append(encodings.Link(encodings.Noise(200))), program => RoundTrip(program));
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void TheCorpusReassemblesToTheSameCells(string id) =>
        Assert.All(SamplePrograms.Corpus(id).Where(sample => sample.IsValid), sample => RoundTrip(sample.Load().Program));

    [Fact]
    public void TargetsGetLabelsAndBitsThatNoInstructionWritesBecomeData()
    {
        var program = Assembled.From("wi11", " .ORIG x3000\n BRZ x3002\n .FILL xD001\n RET\n .END\n").Program;

        var lines = RoundTrip(program).Text.Split('\n').Select(line => string.Join(' ', line.Split(';')[0].Split(' ', StringSplitOptions.RemoveEmptyEntries)));

        Assert.Equal(["", ".ORIG x3000", "L3000 BRZ L3002", ".FILL xD001", "L3002 RET", ".END L3000", ""], lines);
    }

    private static Disassembly RoundTrip(LinkedProgram program)
    {
        var (disassembly, before) = (Disassembly.Of(program), program.Image);
        var again = Assembled.From(before.Machine.Id, disassembly.Text);
        var errors = again.Diagnostics.Where(found => found.Severity == AssemblySeverity.Error);
        Assert.Empty(errors.Select(error => $"{error}: {disassembly.Text.Split('\n')[Math.Max(0, error.Location.Line - 1)]}"));
        Assert.Equal(Contents(before), Contents(again.Image));
        Assert.Equal(before.Entry, again.Image.Entry);
        Assert.True(disassembly.IsExact, disassembly.Text);
        return disassembly;
    }

    private static IEnumerable<string> Contents(Image image) =>
        from segment in image.Segments
        from index in Enumerable.Range(0, segment.Cells.Count)
        where segment.Cells[index] != 0
        select $"{segment.Space} {segment.Address + (ulong)index:X}: {new IntegerPool(image.LargeIntegers).Decode(segment.Cells[index])}";
}
