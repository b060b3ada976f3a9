using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Analysis;

/// <summary>A warning on correct code is a bug.</summary>
public class PrecisionTests
{
    [Fact]
    public void CorrectCorpusProgramsDrawNoWarning()
    {
        var programs = CorrectCorpusPrograms().ToList();
        Assert.NotEmpty(programs);
        AssertSilent(programs.SelectMany(program => Warnings(Assembler.AssembleFiles(program.Machine, program.Files))));
    }

    [Theory]
    [InlineData("control-O2.s")]
    [InlineData("data-Os.s")]
    public void KeptCompilerOutputDrawsNoWarning(string name) => AssertSilent(Warnings(Assembler.AssembleFiles("sparc", Gcc.PathOf(name))));

    [OracleTheory(Gcc.Compiler)]
    [InlineData("-O0")]
    [InlineData("-O1")]
    [InlineData("-O2")]
    [InlineData("-O3")]
    [InlineData("-Os")]
    [InlineData("-O2 -mcpu=v7")]
    public void CompiledCodeDrawsNoWarning(string options) =>
        AssertSilent("control data".Split(' ').SelectMany(name => Warnings(Assembler.Assemble("sparc", Gcc.Compile(name, options)))));

    [SharedTheory]
    [InlineData("sparc-isem", "012", "63-79 642-664 813-835 852-871 970-989 1092-1096,1117-1133")]
    [InlineData("sparc-isem", "012", "1284-1306 1454-1472 1635-1646,1670-1676 2428-2450,2458-2465")]
    [InlineData("sparc-sunos", "016", "2415-2427 2562-2583 8569-8578")]
    [InlineData("sparc", "015", "492-556")]
    [InlineData("wi11", "009", "128-149")]
    public void TheProgramsOfTheSpecificationsDrawNoWarning(string machine, string spec, string programs)
    {
        var extension = machine == "sparc-sunos" ? ".m" : ".s";
        var sources = programs.Split(' ').Select(ranges => AssemblySource.FromText(ranges + extension, TextOf(ranges)));

        AssertSilent(sources.SelectMany(source => Warnings(Assembler.Assemble(machine, source))));

        string TextOf(string ranges) => string.Concat(ranges.Split(',')
            .Select(range => Array.ConvertAll(range.Split('-'), int.Parse))
            .Select(ends => SharedFolder.SpecLines(spec, ends[0], ends[1])));
    }

    /// <summary>The cases that run, never fault, and expect no warning.</summary>
    internal static IEnumerable<(string Machine, string[] Files)> CorrectCorpusPrograms() =>
        from program in ConformanceCase.Corpus()
        where program.Runs.Any(run => run.Halts && run.Exit != 1)
        where program.Diagnostics?.All(expected => expected.Id == "ASM2002") ?? true
        select (program.Machine, program.Paths);

    private static IEnumerable<string> Warnings(AssemblyResult result) => result.Diagnostics
        .Where(found => found.Severity == AssemblySeverity.Error || (found.Severity == AssemblySeverity.Warning && found.Id != "ASM0010"))
        .Select(found => found.ToString());

    private static void AssertSilent(IEnumerable<string> warnings)
    {
        var all = warnings.ToList();
        Assert.True(all.Count == 0, string.Join('\n', all));
    }
}
