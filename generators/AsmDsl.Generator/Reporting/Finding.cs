using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Reporting;

/// <summary>A diagnostic that compares by value and keeps no syntax tree alive.</summary>
internal sealed record Finding(Rule Rule, Location Location, string Message)
{
    public Finding(Problem problem, Location location)
        : this(problem.Rule, location, problem.Message)
    {
    }

    public bool IsError => Rule.Severity == AssemblySeverity.Error;

    public string Path => Location.GetLineSpan().Path;

    public Diagnostic ToRoslyn() => RoslynDiagnostics.Create(Rule, Location, Message);

    /// <summary>The same place, without its tie to a syntax tree.</summary>
    public static Location Detach(Location location) =>
        location.SourceTree is { } tree ? Location.Create(tree.FilePath, location.SourceSpan, location.GetLineSpan().Span) : location;
}
