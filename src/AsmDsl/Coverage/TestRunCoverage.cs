using System.ComponentModel;
using System.Diagnostics.CodeAnalysis;
using System.Reflection;
using System.Runtime.CompilerServices;
using AsmDsl.Linking;

namespace AsmDsl.Runtime;

/// <summary>
/// Counts the lines that a whole test process runs, for <c>dotnet test -p:AsmCoverage=true</c>. It is meant for generated code.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class TestRunCoverage
{
    // The test assembly's module initializer calls Start before any test makes a machine, and nothing turns counting off again.
    // Which images are the project's own is found out only at exit, so every image is counted, in a table that keeps none alive.
    private static ConditionalWeakTable<Image, ImageCounts>? counts;

    internal static bool IsOn => counts is not null;

    /// <summary>Makes every later machine count its lines, and writes a Cobertura report when the process exits.</summary>
    /// <param name="reportPath">The file to write.</param>
    /// <param name="assemblyNames">The assemblies whose generated classes the report covers, whether or not they run.</param>
    [RequiresUnreferencedCode("The generated classes are found by reflection.")]
    public static void Start(string reportPath, params string[] assemblyNames)
    {
        ArgumentNullException.ThrowIfNull(reportPath);
        ArgumentNullException.ThrowIfNull(assemblyNames);
        Interlocked.CompareExchange(ref counts, [], null);
        AppDomain.CurrentDomain.ProcessExit += (_, _) => WriteReport(reportPath, assemblyNames);
    }

    /// <summary>The counts of an image in this test run, or null if coverage was not asked for.</summary>
    internal static ImageCounts? CountsOf(Image image) => counts?.GetValue(image, static key => new ImageCounts(key));

    private static void WriteReport(string path, string[] assemblyNames)
    {
        try
        {
            var programs = assemblyNames.Select(Assembly.Load).SelectMany(GeneratedImages.In);
            var lines = LineTable.Of(programs.Select(program => CountsOf(program.Image)!));
            Directory.CreateDirectory(Path.GetDirectoryName(Path.GetFullPath(path))!);

            // A process that is killed now must not leave half a report.
            var draft = path + ".tmp";
            File.WriteAllText(draft, CoberturaReport.Write(lines));
            File.Move(draft, path, overwrite: true);
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException)
        {
            Console.Error.WriteLine($"AsmDsl cannot write coverage to '{path}': {failure.Message}");
        }
    }
}
