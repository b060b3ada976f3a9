using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.AllMachines;

/// <summary>A program on disk.</summary>
internal sealed record SampleProgram(string Machine, params string[] Paths)
{
    public bool IsValid => Load().Diagnostics.All(found => found.Severity != AssemblySeverity.Error);

    public Assembled Load()
    {
        var diagnostics = new DiagnosticBag();
        var program = Assembler.Link(MachineCatalogue.Find(Machine)!, Paths.Select(AssemblySource.FromFile), [], new LinkOptions(), diagnostics);
        return new Assembled(program, diagnostics.Sorted());
    }

    public override string ToString() => string.Join(' ', Paths);
}

/// <summary>Finds real programs for each machine.</summary>
internal static class SamplePrograms
{
    private static readonly SampleProgram[] Checkout = FindOwn();

    /// <summary>The samples and benchmarks that assemble by themselves.</summary>
    public static IEnumerable<SampleProgram> Own(string machine) => Checkout.Where(sample => sample.Machine == machine && sample.IsValid);

    /// <summary>The programs of the corpus, with and without mistakes.</summary>
    public static IEnumerable<SampleProgram> Corpus(string machine) =>
        ConformanceCase.Corpus().Where(found => found.Machine == machine).Select(found => new SampleProgram(machine, found.Paths));

    /// <summary>The full path of something in the checkout.</summary>
    public static string PathOf(string relative)
    {
        var root = new DirectoryInfo(AppContext.BaseDirectory);
        while (!File.Exists(Path.Combine(root.FullName, "AsmDsl.sln")))
        {
            root = root.Parent!;
        }

        return Path.Combine(root.FullName, relative);
    }

    private static SampleProgram[] FindOwn() =>
        [
            .. from folder in (string[])["samples", "tests/AsmDsl.Benchmarks/Programs"]
               from path in Directory.GetFiles(PathOf(folder), "*.asm", SearchOption.AllDirectories).Order(StringComparer.Ordinal)
               select new SampleProgram(FileHeader.Read(AssemblySource.FromFile(path).Text).Machine?.Text ?? Path.GetFileNameWithoutExtension(path), path),
        ];
}
