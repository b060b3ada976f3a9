using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>The programs printed in the SPARC texts give the results printed beside them, or that arithmetic gives.</summary>
public class TextbookProgramTests
{
    [SharedTheory]
    [InlineData("z", 0xA4, 63, 79)]
    [InlineData("a", 0x86, 642, 664)]
    [InlineData("x", 0x252, 813, 835)]
    [InlineData("x", 0x252, 852, 871)]
    [InlineData("a", 0x41, 970, 989)]
    [InlineData("a", 7, 1092, 1096, 1117, 1133)]
    [InlineData("sum", 0, 1454, 1472)]
    [InlineData("sum", 0, 1635, 1646, 1670, 1676)]
    public void IsemLabsStoreTheirResults(string label, int value, params int[] lines)
    {
        var machine = Load("sparc-isem", Lines("012", lines));
        machine.Run();
        Assert.Equal(value, machine.Memory.Read<int>(machine.Image.Symbols[label]));
    }

    [SharedFact]
    public void IsemLabsPrint()
    {
        Assert.Equal(string.Concat(Enumerable.Repeat("10", 16)), Load("sparc-isem", Lines("012", 1284, 1306)).Run().Output);
        Assert.Equal("Hello, World!\n", Load("sparc-isem", Lines("012", 2428, 2450, 2458, 2465)).Run().Output);
    }

    [SharedFact]
    public void TheIsemSampleHasItsPrintedAddresses()
    {
        var symbols = Load("sparc-isem", Lines("012", 63, 79)).Image.Symbols;
        Assert.Equal((0x20, 0x2060), (symbols["start"], symbols["x"]));
    }

    [SharedTheory]
    [InlineData("%l1", -8, 2415, 2427)]
    [InlineData("%l1", -27, 2562, 2583)]
    [InlineData("%l0", 2, 8569, 8578)]
    public void SunOsProgramsLeaveTheirResults(string register, int value, int first, int last)
    {
        var machine = Load("sparc-sunos", Lines("016", first, last));
        machine.Run();
        Assert.Equal(value, machine.GetRegister<int>(register));
    }

    [SharedFact]
    public void ThePolynomialTakesItsPrintedValuesAndStatus()
    {
        var (machine, values) = (Load("sparc-sunos", Lines("016", 2562, 2583)), new List<int>());
        machine.Breakpoints.Add("loop", () => values.Add(machine.GetRegister<int>("%l1")));
        Assert.Equal(0b11_100_101, machine.Run().ExitCode);
        Assert.Equal([0, 0, 0, 1, 1, 1, 1, 0, -2, -8], values.Skip(1));
    }

    [SharedTheory]
    [InlineData(8356, 8377, 8409, 8421, 13)]
    [InlineData(8075, 8088, 8110, 8120, 6)]
    public void SunOsProgramsHaveTheirPrintedWords(int first, int last, int firstOfDump, int lastOfDump, int count)
    {
        var dump = Lines("016", firstOfDump, lastOfDump).Split('\n').Where(line => line.Contains("0x", StringComparison.Ordinal)).ToList();
        var machine = Load("sparc-sunos", Lines("016", first, last));
        Assert.Equal(count, dump.Count);
        Assert.All(dump, line => Assert.Equal(Convert.ToUInt32(line.TrimEnd()[^8..], 16), machine.Memory.Read<uint>(Convert.ToInt64(line[2..6], 16))));
    }

    [SharedFact]
    public void TheCalculatorMacrosExpandAsPrinted()
    {
        var diagnostics = new Diagnostics.DiagnosticBag();
        var text = Machines.Shared.M4.M4Processor.Run(new Text.SourceText("cal.m", Lines("016", 672, 679, 686, 698)), (_, _) => null, diagnostics, default).Text;
        Assert.Equal(Words(Lines("016", 710, 722)), Words(text));

        static string[] Words(string text) => text.Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries);
    }

    [SharedFact]
    public void ProgramsThatUseTheMacroFileRun()
    {
        Assert.Equal("hello, world\n", Load("sparc-sunos", Lines("016", 8792, 8805)).Run().Output);

        var sum = Assemble("sparc-sunos", Lines("016", 9272, 9291), Lines("016", 9307, 9344));
        Assert.Equal("sum is 12\n", new Simulator(sum, new RunOptions { Arguments = ["3", "4", "5"] }).Run().Output);

        // The scan has turned the opening quotes of these comments into closing ones, which m4 passes to the assembler.
        var swap = Load("sparc-sunos", Lines("016", 7780, 7808).Replace("'!", "!", StringComparison.Ordinal));
        int[] cells = [0x70000000, 0x70000004];
        swap.Memory.View<int>(cells[0], 2).CopyFrom([5, 7]);
        swap.Call("_swap", cells[0], cells[1]);
        Assert.Equal([7, 5], swap.Memory.View<int>(cells[0], 2));
    }

    [SharedFact]
    public void TwoFilesShareAbsoluteSymbols()
    {
        var halves = Lines("016", 9017, 9083).Split("and the second source file:");
        var machine = new Simulator(Assemble("sparc-sunos", halves));
        Assert.Equal((17, 87), (machine.Image.Symbols["c1"], machine.Image.Symbols["c2"]));
        machine.Breakpoints.Add("baz");
        machine.Run();
        Assert.Equal((17, 87), (machine.GetRegister<int>("%o0"), machine.GetRegister<int>("%o1")));
    }

    [SharedFact]
    public void TheFrenchNotesSumToN() => Assert.EndsWith("de 1 à 10 est 55.\n", Load("sparc", Lines("015", 492, 556)).Run("10\n").Output, StringComparison.Ordinal);

    private static string Lines(string text, params int[] ranges) => string.Concat(ranges.Chunk(2).Select(range => SharedFolder.SpecLines(text, range[0], range[1])));

    private static ProgramImage Assemble(string machine, params string[] sources)
    {
        var result = Assembler.Assemble(machine, sources.Select((text, i) => AssemblySource.FromText(machine == "sparc-sunos" ? $"{i}.m" : $"{i}.s", text)));
        Assert.Empty(result.Diagnostics.Where(found => found.Severity == AssemblySeverity.Error).Select(found => found.ToString()));
        return result.Image!;
    }

    private static Simulator Load(string machine, string source) => new(Assemble(machine, source));
}
