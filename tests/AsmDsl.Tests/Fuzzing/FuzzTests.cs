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

    // Only so that a hang fails, instead of holding up the whole suite.
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(30);

    public static TheoryData<string> Machines => MachineTableTests.Machines;

    [Theory]
    [MemberData(nameof(Machines))]
    public async Task DamagedFilesGiveDiagnosticsAndNeverExceptions(string id)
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
            var work = Task.Factory.StartNew(() => Build(machine, name, damaged), default, TaskCreationOptions.LongRunning, TaskScheduler.Default);
            var crash = await Record.ExceptionAsync(async () => rejected += await work.WaitAsync(Patience) ? 0 : 1);
            if (crash?.StackTrace!.Split('\n').First(frame => frame.Contains("AsmDsl", StringComparison.Ordinal)) is { } place && !crashes.ContainsKey(place))
            {
                var path = Path.Combine(Directory.CreateTempSubdirectory("asmdsl-fuzz").FullName, name);
                await File.WriteAllBytesAsync(path, damaged);
                crashes[place] = $"{path}: {crash.GetType().Name}: {crash.Message}\n{place}";
                Assert.True(work.IsCompleted, $"{path} hangs.");
            }
        }

        Assert.True(crashes.Count == 0, string.Join('\n', crashes.Values));
        Assert.NotEqual(0, rejected);
    }

    [Fact]
    public void AnElfFileThatClaimsBillionsOfSectionsIsDamaged()
    {
        var machine = MachineCatalogue.Find("sparc")!;
        var content = ElfFormat.WithOwn(machine)[0].Write(Link(machine, "a.s", [.. "main: nop"u8], new LinkOptions(), new DiagnosticBag()), new DiagnosticBag());

        // With no count in the header, the size of the first section stands for it.
        content[48] = content[49] = 0;
        content[System.Buffers.Binary.BinaryPrimitives.ReadInt32BigEndian(content.AsSpan(32)) + 20] = 0x7F;

        Assert.Equal("ASM0009", Assert.Single(Assembler.Assemble("sparc", AssemblySource.FromBytes("a.o", content)).Diagnostics).Id);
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
            select (name ?? "a" + MachineCatalogue.ExtensionsOf(machine)[0], content);
        return [.. sources, .. objects];
    }

    private static LinkedProgram Link(Machine machine, string name, byte[] content, LinkOptions options, DiagnosticBag diagnostics) =>
        Assembler.Link(machine, [AssemblySource.FromBytes(name, content)], [], options, diagnostics);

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
        Disassembling.Disassembly.Of(program, CancellationToken.None);
        JsonImage.Write(program, diagnostics);
        IntelHex.Write(program, diagnostics);
        ElfFormat.WithOwn(machine).ToList().ForEach(format => format.Write(program, diagnostics));
        return true;
    }
}
