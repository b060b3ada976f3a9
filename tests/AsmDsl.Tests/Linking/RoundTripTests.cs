using System.Globalization;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.AllMachines;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Linking;

/// <summary>Whatever we write, we read: each object format of each machine gives back the program that went into it.</summary>
public class RoundTripTests
{
    public static TheoryData<string> MachinesWithFormats => [.. MachineCatalogue.Ids.Where(id => FormatsOf(id).Count > 0)];

    [Theory]
    [MemberData(nameof(MachinesWithFormats))]
    public void EveryFormatGivesBackTheSamplesAndTheCorpus(string machine)
    {
        var programs = SamplePrograms.Own(machine).Concat(SamplePrograms.Corpus(machine).Where(sample => sample.IsValid)).ToList();
        foreach (var format in FormatsOf(machine))
        {
            var written = programs.Count(sample => RoundTrips(machine, format, [.. sample.Paths.Select(AssemblySource.FromFile)], null));
            Assert.True(written > 0 || programs.Count == 0, $"no program could be written as {format.Name}");
        }
    }

    [Theory]
    [InlineData("wi11", "M{0} .ORIG {1}\nA{0} LD R0,B{0}\nB{0} .FILL A{0}\n .BLKW #{2}\n .FILL #1\n .END\n", "x{0:X}")]
    [InlineData("sic", "M{0} START {1}\nA{0} LDA B{0},X\nB{0} WORD A{0}\n USE D\n RESB {2}\n WORD 1\n USE\n RSUB\n", "0{0:X}")]
    [InlineData("sicxe", "M{0} START {1}\nA{0} +LDA B{0}\n USE D\n RESB {2}\nB{0} WORD A{0}\n USE\n LDA =5\n END\n", "0{0:X}")]
    [InlineData("sicxe-sictools", "M{0} START {1}\nA{0} +LDA B{0}\n RESB {2}\nB{0} WORD A{0}\n ORG A{0}\n BYTE 1\n", "{0}")]
    [InlineData("fickell", "M{0} STT {1}\nA{0} LDR 1,B{0}\n SKS {2}\nB{0} ADC A{0}\n END M{0}\n", "{0}")]
    public void EveryFormatGivesBackSeveralModulesOfAnySizeAndPlace(string machine, string template, string originFormat)
    {
        var origins = Gen.Int[0, 4].Select(i => ((int?[])[null, null, 0, 512, 1500])[i]);
        var modules = Gen.Select(origins, Gen.OneOf(Gen.Int[1, 20], Gen.Int[300, 700])).Array[1, 3];
        var written = 0;
        Gen.Select(modules, Gen.Int[0, 2].Select(i => ((long?[])[null, 0, 2048])[i])).Check(
            60,
            sample =>
            {
                var (shapes, loadAddress) = sample;
                AssemblySource[] sources = [.. shapes.Select((shape, i) => Module(i, shape.Item1, shape.Item2))];
                written += FormatsOf(machine).Count(format => RoundTrips(machine, format, sources, loadAddress));
            });
        Assert.InRange(written, 30, int.MaxValue);

        AssemblySource Module(int number, int? origin, int size)
        {
            var culture = CultureInfo.InvariantCulture;
            var start = origin is null && machine == "wi11" ? string.Empty : string.Format(culture, originFormat, origin ?? 0);
            return AssemblySource.FromText($"{number}.asm", string.Format(culture, template, number, start, size));
        }
    }

    private static IReadOnlyList<ObjectFormat> FormatsOf(string machine) => ElfFormat.WithOwn(MachineCatalogue.Find(machine)!);

    /// <summary>Asserts that a file reads back as its program. Returns false if there is none, because an error was reported.</summary>
    private static bool RoundTrips(string id, ObjectFormat format, AssemblySource[] sources, long? loadAddress)
    {
        var machine = MachineCatalogue.Find(id)!;
        var writing = new DiagnosticBag();
        var expected = Assembler.Link(machine, sources, [], new LinkOptions(loadAddress), writing).Image;
        var program = Assembler.Link(machine, sources, [], new LinkOptions(loadAddress, format.IsRelocatable), writing);
        var content = writing.HasErrors ? [] : format.Write(program, writing);

        // ELF files are compared by running them, which needs a whole program.
        var isWhole = expected.Entry is not null && !program.Modules.SelectMany(module => module.Symbols.All).Any(IsLeftToImport);
        if (writing.HasErrors || (format is ElfFormat && !isWhole))
        {
            return false;
        }

        var what = $"{format.Name} of {string.Join(' ', sources.Select(source => source.Text.Path))}";
        var reading = new DiagnosticBag();
        var options = new LinkOptions(format.IsRelocatable ? loadAddress : null);
        var actual = Linker.Link(machine, format.Read(machine, "written", content, reading), reading, options).Image;
        Assert.False(reading.HasErrors, $"{what}: {string.Join('\n', reading.Sorted())}");
        if (format is ElfFormat)
        {
            // ELF aligns sections and may add start-up code, so it is the run that must be the same.
            Assert.True(OutcomeOf(expected) == OutcomeOf(actual), $"{what} gives {OutcomeOf(actual)}, not {OutcomeOf(expected)}");
            return true;
        }

        Assert.True(CellsOf(expected).SequenceEqual(CellsOf(actual)), $"{what} has other cells");
        Assert.True(expected.Entry is null || expected.Entry == actual.Entry, $"{what} starts at {actual.Entry}, not {expected.Entry}");
        return true;
    }

    private static bool IsLeftToImport(Symbol symbol) => symbol is { Visibility: Visibility.Imported, Definition: null };

    private static string OutcomeOf(Image image)
    {
        var simulator = new Simulator(new ProgramImage(image), new RunOptions { StepLimit = 20_000 });
        try
        {
            var result = simulator.Run("3 4\n");
            return $"exit {result.ExitCode} after '{result.Output}'";
        }
        catch (MachineFaultException fault)
        {
            return fault.Kind.ToString();
        }
    }

    private static IEnumerable<(int Space, ulong Address, ulong Value)> CellsOf(Image image) =>
        from segment in image.Segments
        from offset in Enumerable.Range(0, (int)segment.Cells.Count)
        where segment.Cells[offset] != 0
        select (segment.Space.Index, segment.Address + (ulong)offset, segment.Cells[offset]);
}
