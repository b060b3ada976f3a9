using System.Globalization;
using System.Text;
using AsmDsl.Analysis;
using AsmDsl.Cli.Formats;
using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Fuzzing;

/// <summary>A quick round by default. For a long one, set ASMDSL_FUZZ_ROUNDS, and ASMDSL_FUZZ_SEED for other mutations.</summary>
public sealed class FuzzTests
{
    private const int LargestSeed = 6000, LargestWritten = 1 << 16;

    public static TheoryData<string> Machines => MachineTableTests.Machines;

    [Theory]
    [MemberData(nameof(Machines))]
    public void DamagedFilesGiveDiagnosticsAndNeverExceptions(string id)
    {
        var (machine, random) = (MachineCatalogue.Find(id)!, new Random(Setting("ASMDSL_FUZZ_SEED", 1)));
        var seeds = SeedsFor(machine);
        var directives = machine.Instructions.Forms.Where(form => form.Kind >= FormKind.Synthetic).Select(form => form.Mnemonic).Distinct().Concat(machine.Dialect.TextDirectiveNames);
        var mutator = new Mutator(random, seeds.ConvertAll(seed => seed.Content), [.. directives, .. directives, .. machine.Instructions.Mnemonics]);
        var (crashes, rejected) = (new Dictionary<string, string>(), 0);

        for (var round = Setting("ASMDSL_FUZZ_ROUNDS", 100); round > 0; round--)
        {
            var (name, content) = seeds[random.Next(seeds.Count)];
            var damaged = mutator.Mutate(content);
            if (Record.Exception(() => rejected += Build(machine, name, damaged) ? 0 : 1) is { } crash
                && crash.StackTrace!.Split('\n').First(frame => frame.Contains("AsmDsl", StringComparison.Ordinal)) is var place && !crashes.ContainsKey(place))
            {
                var path = Path.Combine(Directory.CreateTempSubdirectory("asmdsl-fuzz").FullName, name);
                File.WriteAllBytes(path, damaged);
                crashes[place] = $"{path}: {crash.GetType().Name}: {crash.Message}\n{place}";
            }
        }

        Assert.True(crashes.Count == 0, string.Join('\n', crashes.Values));
        Assert.NotEqual(0, rejected);
    }

    private static int Setting(string name, int usual) => Environment.GetEnvironmentVariable(name) is { } text ? int.Parse(text, CultureInfo.InvariantCulture) : usual;

    /// <summary>Source files, and the object files that they make.</summary>
    private static List<(string Name, byte[] Content)> SeedsFor(Machine machine)
    {
        var samples = SamplePrograms.Own(machine.Id).Concat(SamplePrograms.Corpus(machine.Id));
        List<(string Name, byte[] Content)> sources =
        [
            ("made.asm", Encoding.UTF8.GetBytes(SavedFileTests.SourceFor(machine.Id))),
            .. samples.SelectMany(sample => sample.Paths).Select(path => (Path.GetFileName(path), File.ReadAllBytes(path))).Where(seed => seed.Item2.Length < LargestSeed),
        ];
        var objects =
            from source in sources.Take(4)
            from format in ElfFormat.WithOwn(machine)
            let diagnostics = new DiagnosticBag()
            let program = Link(machine, source.Name, source.Content, new LinkOptions(IsRelocatable: format.IsRelocatable), diagnostics)
            let content = diagnostics.HasErrors ? [] : format.Write(program, diagnostics)
            let name = Array.Find(["a.obj", "a.mem", "a.prg", "a.ibcm", "a.s68"], name => format.Recognizes(name, content))
            where content.Length > 0
            select (name ?? "a" + machine.Extensions[0], content);
        return [.. sources, .. objects];
    }

    private static LinkedProgram Link(Machine machine, string name, byte[] content, LinkOptions options, DiagnosticBag diagnostics)
    {
        // Only so that a hang fails, instead of holding up the whole suite.
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        return Assembler.Link(machine, [AssemblySource.FromBytes(name, content)], [], options, diagnostics, patience.Token);
    }

    private static bool Build(Machine machine, string name, byte[] content)
    {
        var diagnostics = new DiagnosticBag();
        var program = Link(machine, name, content, new LinkOptions(), diagnostics);
        ProgramAnalyzer.Analyze(program, diagnostics);
        Assert.All(diagnostics.Sorted(), found => Assert.Equal(name, found.Location.Path));
        if (diagnostics.HasErrors || program.Image.Segments.Sum(segment => segment.Length) > LargestWritten)
        {
            return !diagnostics.HasErrors;
        }

        machine.Listing.Write(program);
        machine.Listing.WriteMap(program);
        JsonImage.Write(program, diagnostics);
        IntelHex.Write(program, diagnostics);
        ElfFormat.WithOwn(machine).ToList().ForEach(format => format.Write(program, diagnostics));
        return true;
    }
}
