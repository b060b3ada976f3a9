using System.Collections.Immutable;
using System.Diagnostics.CodeAnalysis;
using System.Globalization;
using System.Runtime.Loader;
using System.Text;
using AsmDsl.Analyzers;
using AsmDsl.Analyzers.Builders;
using AsmDsl.Generator;
using Basic.Reference.Assemblies;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.Diagnostics;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Compiler.Tests.Support;

/// <summary>A user's project in /app, in memory. Building it again after an edit is incremental, as it is in an IDE.</summary>
internal sealed class TestProject
{
    private const string Usings = "global using System; global using System.Linq; global using System.Numerics; global using AsmDsl; global using App;";

    private static readonly CSharpParseOptions Parsing = new(LanguageVersion.CSharp14, DocumentationMode.Diagnose);

    private readonly List<AdditionalText> files = [];
    private readonly Settings settings = new();
    private GeneratorDriver driver;
    private CSharpCompilation compilation;

    public TestProject(string rootNamespace = "App")
    {
        settings.Values[(string.Empty, "build_property.RootNamespace")] = rootNamespace;
        settings.Values[(string.Empty, "build_property.ProjectDir")] = "/app/";
        driver = CSharpGeneratorDriver.Create([new ProgramGenerator().AsSourceGenerator()], [], Parsing, settings, new(default, trackIncrementalGeneratorSteps: true));
        compilation = CSharpCompilation.Create(
            "App",
            [CSharpSyntaxTree.ParseText(Usings + " namespace App { }", Parsing)],
            References,
            new CSharpCompilationOptions(OutputKind.DynamicallyLinkedLibrary, nullableContextOptions: NullableContextOptions.Enable, warningLevel: 9999));
    }

    /// <summary>The library, and as little of .NET as will do, since each compilation goes through it all.</summary>
    public static ImmutableArray<MetadataReference> References { get; } =
    [
        Net100.References.SystemRuntime, Net100.References.SystemRuntimeNumerics, Net100.References.SystemCollections, Net100.References.SystemLinq,
        Net100.References.SystemMemory, Net100.References.netstandard,
        .. new[] { typeof(Simulator), typeof(ProgramImage), typeof(AsmLabel) }.Select(type => MetadataReference.CreateFromFile(type.Assembly.Location)),
    ];

    public static ImmutableArray<DiagnosticAnalyzer> Analyzers { get; } = [new AssemblyFileAnalyzer(), new DeclarationAnalyzer(), new BuilderAnalyzer()];

    /// <summary>The generator's last run.</summary>
    public GeneratorRunResult LastRun => driver.GetRunResult().Results[0];

    /// <summary>The project's C#, without the generator's output.</summary>
    public Compilation Compilation => compilation;

    public AnalyzerOptions Options => new([.. files], settings);

    /// <summary>Adds or replaces an additional file.</summary>
    public TestProject File(string name, string text) => File(new MemoryFile($"/app/{name}", () => SourceText.From(text, Encoding.UTF8)));

    public TestProject File(AdditionalText file)
    {
        var index = files.FindIndex(other => other.Path == file.Path);
        driver = index < 0 ? driver.AddAdditionalTexts([file]) : driver.ReplaceAdditionalText(files[index], file);
        if (index < 0)
        {
            files.Add(file);
        }
        else
        {
            files[index] = file;
        }

        return this;
    }

    public TestProject Metadata(string name, string key, string value, string itemType = "AdditionalFiles")
    {
        settings.Values[($"/app/{name}", $"build_metadata.{itemType}.{key}")] = value;
        return this;
    }

    public TestProject Property(string name, string value)
    {
        settings.Values[(string.Empty, $"build_property.{name}")] = value;
        return this;
    }

    public TestProject Reference(MetadataReference reference)
    {
        compilation = compilation.AddReferences(reference);
        return this;
    }

    /// <summary>Adds or replaces a C# file.</summary>
    public TestProject CSharp(string text, string name = "Code.cs")
    {
        var tree = CSharpSyntaxTree.ParseText(text, Parsing, $"/app/{name}", Encoding.UTF8);
        var old = compilation.SyntaxTrees.FirstOrDefault(other => other.FilePath == tree.FilePath);
        compilation = old is null ? compilation.AddSyntaxTrees(tree) : compilation.ReplaceSyntaxTree(old, tree);
        return this;
    }

    public TestProject MapPaths(string from, string to)
    {
        compilation = compilation.WithOptions(compilation.Options.WithSourceReferenceResolver(new SourceFileResolver([], null, [new(from, to)])));
        return this;
    }

    /// <summary>Runs the generator alone, and returns the compilation with its output.</summary>
    public Compilation Generate(CancellationToken cancellation = default)
    {
        driver = driver.RunGeneratorsAndUpdateCompilation(compilation, out var output, out _, cancellation);
        Assert.Null(LastRun.Exception);
        return output;
    }

    /// <summary>Runs the generator and, as an IDE does, replaces just the files that have changed in its earlier output.</summary>
    public Compilation Regenerate(Compilation earlier)
    {
        driver = driver.RunGenerators(compilation);
        var before = earlier.SyntaxTrees.ToDictionary(tree => tree.FilePath);
        return LastRun.GeneratedSources
            .Where(source => before[source.SyntaxTree.FilePath].GetText() != source.SourceText)
            .Aggregate(earlier, (updated, source) => updated.ReplaceSyntaxTree(before[source.SyntaxTree.FilePath], source.SyntaxTree));
    }

    /// <summary>The errors and warnings of the generator, the analyzers and the compiler, each once.</summary>
    public List<Diagnostic> Build() => Diagnose(Generate());

    /// <summary>The same, each as <c>ASM1001 file:line:column</c>.</summary>
    public string[] Findings() => [.. Build().Select(Describe)];

    /// <summary>The errors and warnings that an editor shows: those of the analyzers and the compiler, and none of the generator's.</summary>
    public string[] LiveFindings() => [.. Analyze(Generate()).Select(Describe).Order(StringComparer.Ordinal)];

    /// <summary>Builds the project, which must be clean, and runs some statements in it that return a value.</summary>
    public object? Run(string statements)
    {
        var output = CSharp($"static class Probe {{ public static object Run() {{ {statements} }} }}", "Probe.cs").Generate();
        Assert.Empty(Diagnose(output).Select(found => found.ToString()));
        using var stream = new MemoryStream();
        Assert.Empty(output.Emit(stream).Diagnostics.Where(found => found.Severity == DiagnosticSeverity.Error));
        stream.Position = 0;
        return new AssemblyLoadContext(null).LoadFromStream(stream).GetType("Probe")!.GetMethod("Run")!.CreateDelegate<Func<object>>()();
    }

    public object? Evaluate(string expression) => Run($"return {expression};");

    private static string Describe(Diagnostic found)
    {
        var place = found.Location.GetLineSpan();
        var start = place.StartLinePosition;
        return $"{found.Id} {place.Path?.Replace("/app/", string.Empty)}:{start.Line + 1}:{start.Character + 1}";
    }

    // The analyzers put a finding in a macro on the call to it, and may add to its message.
    private static bool IsLiveCopy(Diagnostic live, Diagnostic generated)
    {
        var isInCSharp = live.Location.IsInSource && generated.Location.GetLineSpan().Path.EndsWith(".cs", StringComparison.Ordinal);
        var message = generated.GetMessage(CultureInfo.InvariantCulture);
        return live.Id == generated.Id
            && (Describe(live) == Describe(generated) || isInCSharp)
            && live.GetMessage(CultureInfo.InvariantCulture).StartsWith(message, StringComparison.Ordinal);
    }

    private List<Diagnostic> Analyze(Compilation output)
    {
        var all = output.WithAnalyzers(Analyzers, Options).GetAllDiagnosticsAsync().GetAwaiter().GetResult();
        return [.. all.Where(found => found.Severity >= DiagnosticSeverity.Warning)];
    }

    // So every test of a mistake also shows that an editor, which sees only the analyzers, would report it.
    private List<Diagnostic> Diagnose(Compilation output)
    {
        var live = Analyze(output);
        foreach (var generated in LastRun.Diagnostics)
        {
            var copies = live.Where(found => IsLiveCopy(found, generated)).OrderByDescending(found => Describe(found) == Describe(generated));
            Assert.True(copies.FirstOrDefault() is { } copy && live.Remove(copy), $"No analyzer reports {generated}");
        }

        return [.. LastRun.Diagnostics, .. live];
    }

    private sealed class Settings : AnalyzerConfigOptionsProvider
    {
        public Dictionary<(string Path, string Key), string> Values { get; } = [];

        public override AnalyzerConfigOptions GlobalOptions => new Section(this, string.Empty);

        public override AnalyzerConfigOptions GetOptions(SyntaxTree tree) => new Section(this, tree.FilePath);

        public override AnalyzerConfigOptions GetOptions(AdditionalText textFile) => new Section(this, textFile.Path);
    }

    private sealed class Section(Settings settings, string path) : AnalyzerConfigOptions
    {
        public override bool TryGetValue(string key, [NotNullWhen(true)] out string? value) => settings.Values.TryGetValue((path, key), out value);
    }
}
