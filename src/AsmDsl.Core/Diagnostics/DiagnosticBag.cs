using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Diagnostics;

/// <summary>Collects diagnostics: one for each rule and place, and no more than <see cref="Limits.Diagnostics"/>.</summary>
internal sealed class DiagnosticBag
{
    private readonly List<AssemblyDiagnostic> items = [];
    private readonly HashSet<Place> seen = [];
    private readonly HashSet<Wording> repeated = [];
    private readonly HashSet<Subject> subjects = [];

    // The source, in which the causes of errors are looked for. A builder has none.
    private readonly List<ObjectModule> modules = [];
    private readonly HashSet<SourceText> includes = [];
    private Machine? machine;

    private int errors;
    private int repeatedErrors;
    private int others;

    /// <summary>
    /// Whether the analyzer will add to it. If not, layout drops what only the analyzer needs, which is most of its memory.
    /// </summary>
    public bool IncludesAnalysis { get; init; } = true;

    public bool HasErrors => errors > 0;

    /// <summary>So many errors have been found that reading on is pointless.</summary>
    public bool IsFull => errors > Limits.Diagnostics || repeatedErrors > Limits.RepeatedErrors;

    public void NoteSource(Machine target, IEnumerable<ObjectModule> assembled)
    {
        machine = target;
        modules.AddRange(assembled);
    }

    public void NoteInclude(SourceText file) => includes.Add(file);

    public void Report(Problem problem, SourceSpan span) => Report(problem.Rule, span, problem.Message);

    public void Report(Rule rule, SourceSpan span, string message) => Add(new AssemblyDiagnostic(rule, span, message));

    public void Add(DiagnosticBag other)
    {
        other.items.ForEach(Add);
        includes.UnionWith(other.includes);
        modules.AddRange(other.modules);
        machine ??= other.machine;
    }

    public void Add(AssemblyDiagnostic diagnostic)
    {
        var isError = diagnostic.Severity == AssemblySeverity.Error;
        var hasRoom = isError ? !IsFull : others < Limits.Diagnostics;
        if (!hasRoom || !seen.Add(new Place(diagnostic.Id, diagnostic.Span)))
        {
            return;
        }

        // A repeat makes the same mistake many times. It is shown once, but each time counts, so that reading still stops.
        if (isError)
        {
            Count(diagnostic);
        }

        if (!IsFull && IsRepeat(diagnostic))
        {
            return;
        }

        if (!isError)
        {
            others++;
        }
        else if (IsFull)
        {
            var message = $"more than {Limits.Diagnostics} errors; the rest are not shown";
            diagnostic = new AssemblyDiagnostic(Rules.LimitExceeded, diagnostic.Span, message);
        }

        items.Add(diagnostic);
    }

    /// <summary>Drops the warnings and hints that the source has asked not to see. Errors stay.</summary>
    public void Suppress(Predicate<AssemblyDiagnostic> isUnwanted) =>
        items.RemoveAll(item => item.Severity != AssemblySeverity.Error && isUnwanted(item));

    /// <summary>Gives some diagnostics another message. <paramref name="reword"/> returns null for those that keep theirs.</summary>
    public void Reword(Func<AssemblyDiagnostic, string?> reword)
    {
        for (var i = 0; i < items.Count; i++)
        {
            if (reword(items[i]) is { } message)
            {
                items[i] = new AssemblyDiagnostic(items[i].Rule, items[i].Span, message);
            }
        }
    }

    /// <summary>What users see: <see cref="Each"/>, but with one error for all those that have one <see cref="Cause"/>.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Sorted()
    {
        if (items.Count == 0)
        {
            return [];
        }

        return machine is not null && HasErrors ? InOrder(new CauseFinder(machine, modules, includes).Merge(Each())) : Each();
    }

    /// <summary>Every diagnostic at its own place: by file, in order of first mention, and then by position.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Each() => InOrder(items);

    private static List<AssemblyDiagnostic> InOrder(List<AssemblyDiagnostic> diagnostics)
    {
        var files = diagnostics.GroupBy(item => item.Location.Path);
        return [.. files.SelectMany(file => file.OrderBy(item => item.Location.Line).ThenBy(item => item.Location.Column))];
    }

    private void Count(AssemblyDiagnostic error)
    {
        var word = error.Span.Text;
        if (word.Length > 0 && !subjects.Add(new Subject(error.Id, word)))
        {
            repeatedErrors++;
        }
        else
        {
            errors++;
        }
    }

    /// <summary>Whether an earlier expansion of the same macro or repeat has said the same. This one is remembered.</summary>
    private bool IsRepeat(AssemblyDiagnostic diagnostic) =>
        diagnostic.Span.Origin is ExpandedText && !repeated.Add(new Wording(diagnostic.Location, diagnostic.Message));

    private sealed record Place(string Id, SourceSpan Span);

    private sealed record Subject(string Id, string Word);

    private sealed record Wording(SourceLocation Location, string Message);
}
