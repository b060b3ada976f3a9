using AsmDsl.Analysis;
using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.Linking;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Assembling;

/// <summary>A program made from files, and what was found in them.</summary>
/// <param name="program">The linked program, which may have errors.</param>
/// <param name="annotations">What its comments say.</param>
/// <param name="diagnostics">What assembling it found.</param>
/// <param name="files">Its own files, and then those that they include.</param>
internal sealed class AssembledProgram(
    LinkedProgram program, ProgramAnnotations annotations, DiagnosticBag diagnostics, IReadOnlyList<SourceFile> files)
{
    private readonly object gate = new();
    private IReadOnlyList<Finding>? advice;
    private EquatableArray<(ImageSymbol Label, string Signature)>? analyzedRoutines;

    public LinkedProgram Program => program;

    public ProgramAnnotations Annotations => annotations;

    public IReadOnlyList<SourceFile> Files => files;

    /// <summary>The errors that stop an image.</summary>
    public IEnumerable<Finding> Errors => AssemblyErrors.Select(ToFinding);

    private IEnumerable<AssemblyDiagnostic> AssemblyErrors =>
        diagnostics.Sorted().Where(diagnostic => diagnostic.Severity == AssemblySeverity.Error);

    /// <summary>Everything but <see cref="Errors"/>.</summary>
    /// <param name="members">What C# declares, in every class that has this program.</param>
    /// <param name="cancellation">Stops the work early.</param>
    public IReadOnlyList<Finding> Analyze(IEnumerable<DeclaredMember> members, CancellationToken cancellation)
    {
        var routines = DeclaredRoutines.Find(program.Image, members);
        lock (gate)
        {
            if (advice is null || !routines.Equals(analyzedRoutines))
            {
                var all = new DiagnosticBag();
                all.Add(diagnostics);
                ProgramAnalyzer.Analyze(program with { Routines = routines }, all, cancellation);
                var reported = new HashSet<(string, SourceLocation)>(AssemblyErrors.Select(error => (error.Id, error.Location)));
                advice = [.. all.Sorted().Where(diagnostic => !reported.Contains((diagnostic.Id, diagnostic.Location))).Select(ToFinding)];
                analyzedRoutines = routines;
            }

            return advice;
        }
    }

    /// <summary>
    /// A place in one of the files. What is in none of them, such as a machine's own include, falls to the start of the first.
    /// </summary>
    public Location Locate(SourceLocation location) => FindFile(location)?.Locate(location) ?? files[0].Start;

    private SourceFile? FindFile(SourceLocation location) => files.FirstOrDefault(file => file.Path == location.Path);

    private Finding ToFinding(AssemblyDiagnostic diagnostic)
    {
        var isElsewhere = diagnostic.Location.Path.Length > 0 && FindFile(diagnostic.Location) is null;
        var message = isElsewhere ? $"{diagnostic.Message} (in {diagnostic.Location})" : LostCharacters.MessageOf(diagnostic);
        return new Finding(diagnostic.Rule, Locate(diagnostic.Location), message);
    }
}
