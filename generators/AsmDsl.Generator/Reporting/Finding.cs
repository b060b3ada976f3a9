using System.Collections.Immutable;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Reporting;

/// <summary>
/// A diagnostic that compares by value. With a <see cref="Detach">detached</see> location, it keeps no syntax tree alive.
/// </summary>
internal sealed record Finding(Rule Rule, Location Location, string Message)
{
    public Finding(Problem problem, Location location)
        : this(problem.Rule, location, problem.Message)
    {
    }

    public string Path => Location.GetLineSpan().Path;

    /// <summary>The same place, without its tie to a syntax tree.</summary>
    public static Location Detach(Location location) =>
        location.SourceTree is { } tree ? Location.Create(tree.FilePath, location.SourceSpan, location.GetLineSpan().Span) : location;

    /// <summary>The same finding in its syntax tree, where editors look for it and <c>#pragma warning</c> applies to it.</summary>
    public Finding AttachTo(SyntaxTree tree) => this with { Location = Location.Create(tree, Location.SourceSpan) };

    /// <param name="options">The project's settings, which say where the rules' pages are.</param>
    /// <param name="properties">What a code fix needs to know.</param>
    /// <param name="severity">Replaces the rule's own.</param>
    public Diagnostic ToRoslyn(
        AnalyzerConfigOptionsProvider options, ImmutableDictionary<string, string?>? properties = null, DiagnosticSeverity? severity = null)
    {
        var descriptor = RuleDescriptors.For(Rule);
        var diagnostic = Diagnostic.Create(descriptor, Location, severity ?? RuleDescriptors.SeverityOf(Rule), null, properties, Message);
        return diagnostic.WithHelpLink(options.GlobalOptions);
    }
}
