using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Diagnostics;

/// <summary>Finds the <see cref="Cause"/> of each error in source text, so that one mistake is shown as one error.</summary>
/// <remarks>
/// It only groups errors that have been reported, and a group keeps the message of its first. So a wrong guess here can move an error or
/// put one off until the first is mended, but it can never make a wrong program pass.
/// </remarks>
internal sealed class CauseFinder(Machine machine, IReadOnlyList<ObjectModule> modules, IEnumerable<SourceText> includes)
{
    /// <summary>Errors that have one cause for certain.</summary>
    private const int Certain = 2;

    /// <summary>Errors about one name. Two of them may well be two mistakes.</summary>
    private const int Likely = 3;

    /// <summary>Errors that share only their wording, or their rule and that macros made them.</summary>
    private const int Alike = 6;

    /// <summary>So many errors of reach are taken for one stretch of code or data that has moved.</summary>
    private const int Displaced = 10;

    private const int MostErrorsForOneMistake = 5;
    private const int LongestChainOfConstants = 16;

    /// <summary>Each search for a misspelling looks at every word of the program.</summary>
    private const int MostSearches = 50;

    private readonly Dictionary<string, Cause> byName = new(machine.Dialect.SymbolComparer);
    private readonly Dictionary<SourceSpan, Cause> byPlace = [];
    private readonly Dictionary<AssemblyDiagnostic, Cause?> causes = [];

    private WrittenProgram Written => field ??= new WrittenProgram(machine, modules, includes);

    /// <summary>The diagnostics, with one error in place of each group that has one cause.</summary>
    public List<AssemblyDiagnostic> Merge(IReadOnlyList<AssemblyDiagnostic> diagnostics)
    {
        var errors = diagnostics.Where(IsErrorInText).ToList();
        if (errors.Count < Certain)
        {
            return [.. diagnostics];
        }

        errors.ForEach(error => causes[error] = SameForSamePlace(Find(error)));
        GroupByMisspeltNames(errors);
        GroupAfterLostDefinitions(errors);
        GroupDisplaced(errors.FindAll(error => IsAboutReach(error.Rule)));
        var single = Groups(errors).Where(group => !IsOneMistake(group)).SelectMany(group => group);
        foreach (var alike in single.GroupBy(error => HasExpandedPart(error.Span) ? error.Id : error.Message).ToList())
        {
            Assign(alike, new Cause(alike.Key, Alike) { IsChain = true });
        }

        return [.. Groups(diagnostics).SelectMany(Shown)];
    }

    private static List<AssemblyDiagnostic> Shown(IGrouping<object, AssemblyDiagnostic> group) =>
        IsOneMistake(group) ? [((Cause)group.Key).Summarize([.. group])] : [.. group];

    private static bool IsOneMistake(IGrouping<object, AssemblyDiagnostic> group) =>
        group.Key is Cause cause && group.Count() >= cause.FewestErrors;

    private static bool IsErrorInText(AssemblyDiagnostic found) =>
        found is { Severity: AssemblySeverity.Error, Span.Origin: SourceText } && found.Rule != Rules.LimitExceeded;

    private static bool IsAboutReach(Rule rule) => rule == Rules.PageFault || rule == Rules.OutOfReach || rule == Rules.Misaligned;

    private static bool IsAboutName(Rule rule) => rule == Rules.UndefinedSymbol || rule == Rules.UnknownInstruction || rule == Rules.Syntax;

    /// <summary>Whether an error is at an unknown word with a bracket after it, as a macro processor's calls are written.</summary>
    private static bool IsUnknownCall(AssemblyDiagnostic error) =>
        error.Rule == Rules.UnknownInstruction && ((SourceText)error.Span.Origin!).Text.ElementAtOrDefault(error.Span.End) == '(';

    private static bool IsLostInclude(AssemblyDiagnostic error) =>
        error.Rule == Rules.MissingInclude || (IsUnknownCall(error) && Spelling.Nearest(error.Span.Text, ["include"]) is not null);

    private static bool IsInExpansion(SourceSpan span) => span.Origin?.NoteAt(span.Start) is not null;

    private static bool HasExpandedPart(SourceSpan span) => IsInExpansion(span) || ExpandedText.CopiedFrom(span) is null;

    private static double SizeOf(Symbol constant) => Math.Abs((double)((constant.Value as NumberExpr)?.Value ?? constant.Evaluated ?? 0));

    private Cause? SameForSamePlace(Cause? cause)
    {
        if (cause?.Place is not { } place)
        {
            return cause;
        }

        return byPlace.TryGetValue(place, out var earlier) ? earlier : byPlace[place] = cause;
    }

    /// <summary>A name that should have stood for a register can make a statement fail at another of its operands.</summary>
    private void GroupByMisspeltNames(List<AssemblyDiagnostic> errors)
    {
        foreach (var cause in byPlace.Values.Where(cause => cause.Misspelt is not null))
        {
            Assign(errors.Where(error => error.Rule == Rules.Syntax && Written.WordsAt(error.Location).Contains(cause.Misspelt)), cause);
        }
    }

    /// <summary>A missing file may define any name. A call that was not understood may define those that it mentions.</summary>
    private void GroupAfterLostDefinitions(List<AssemblyDiagnostic> errors)
    {
        var taken = new HashSet<AssemblyDiagnostic>();
        foreach (var root in errors.Where(error => IsLostInclude(error) || IsUnknownCall(error)).Take(MostSearches))
        {
            var losesAll = IsLostInclude(root);
            var later = errors.SkipWhile(error => error != root).Skip(1).Where(error => IsAboutName(error.Rule) && !taken.Contains(error));
            var following = later.Where(error => losesAll || NamesSomethingNewAt(error, root.Location)).ToList();
            var hasOtherWords = following.Exists(error => error.Span.Text != root.Span.Text);
            if (hasOtherWords && taken.Add(root))
            {
                taken.UnionWith(following);
                Assign([root, .. following], new Cause(root.Location.ToString(), Certain) { IsChain = true });
            }
        }
    }

    private bool NamesSomethingNewAt(AssemblyDiagnostic error, SourceLocation line) =>
        WordsIn(error.Span) is [var name] && Written.IsFirstMentionedAt(name, line);

    /// <summary>Groups by cause. A diagnostic that has none is a group by itself.</summary>
    private IEnumerable<IGrouping<object, AssemblyDiagnostic>> Groups(IEnumerable<AssemblyDiagnostic> diagnostics) =>
        diagnostics.GroupBy(found => causes.TryGetValue(found, out var cause) && cause is not null ? cause : (object)found);

    private void Assign(IEnumerable<AssemblyDiagnostic> errors, Cause cause)
    {
        foreach (var error in errors)
        {
            causes[error] = cause;
        }
    }

    /// <summary>One long reservation can put any number of labels out of reach. The first few are named, and the rest counted.</summary>
    private void GroupDisplaced(List<AssemblyDiagnostic> errors)
    {
        if (errors.Count < Displaced)
        {
            return;
        }

        var groups = Groups(errors).ToList();
        for (var i = 0; i < groups.Count; i++)
        {
            var isSurplus = groups.Count > MostErrorsForOneMistake && i >= MostErrorsForOneMistake - 1;
            if (isSurplus)
            {
                Assign(groups[i], new Cause(nameof(Displaced), Certain) { IsChain = true });
            }
            else if (groups[i].Key is Cause cause)
            {
                Assign(groups[i], cause with { FewestErrors = Certain });
            }
        }
    }

    private Cause? Find(AssemblyDiagnostic error)
    {
        var words = WordsIn(error.Span);
        var isAboutValue = IsAboutReach(error.Rule) || error.Rule == Rules.OutOfRange;
        if (isAboutValue && FromSymbol(error.Rule, words) is { } symbol)
        {
            return symbol;
        }

        if (FromMacro(error, words) is { } macro)
        {
            return macro;
        }

        return IsAboutName(error.Rule) && words.Count > 0 ? FromName(error, words) : null;
    }

    /// <summary>A constant that is too large for its uses, or a label that they cannot reach.</summary>
    private Cause? FromSymbol(Rule rule, List<string> words)
    {
        var symbols = SymbolsAmong(words);
        var blamed = rule == Rules.OutOfRange ? FindOversized(symbols) : symbols.Find(symbol => symbol.Value is PlaceExpr);
        if (blamed is not null)
        {
            return new Cause(rule.Id + blamed.Name, Likely, blamed.Span);
        }

        return symbols is [var first, ..] ? new Cause(rule.Id + first.Name, Likely) : null;
    }

    /// <summary>The largest of some constants, or the constant in its definition that has made it so large.</summary>
    private Symbol? FindOversized(List<Symbol> symbols, int depth = 0)
    {
        var largest = symbols.Where(symbol => symbol.Value is not PlaceExpr).OrderByDescending(SizeOf).FirstOrDefault();
        if (largest is null || depth == LongestChainOfConstants)
        {
            return largest;
        }

        // Of a sum or a product, only the greatest part is above the square root.
        var parts = SymbolsAmong(Written.WordsAt(largest.Span.Location));
        var great = parts.FindAll(part => part != largest && SizeOf(part) > Math.Sqrt(SizeOf(largest)));
        return FindOversized(great, depth + 1) ?? largest;
    }

    private List<Symbol> SymbolsAmong(IEnumerable<string> words) =>
    [
        .. words.SelectMany(word => modules.Select(module => module.Symbols.Find(word)))
            .OfType<Symbol>()
            .Where(symbol => symbol is { Value: not null, Span.Origin: SourceText }),
    ];

    /// <summary>A mistake in the text of a macro, as opposed to one in an argument of the call.</summary>
    private Cause? FromMacro(AssemblyDiagnostic error, List<string> words)
    {
        var span = error.Span;
        if (span.Origin is not ExpandedText expansion || !IsInExpansion(span))
        {
            return null;
        }

        var call = Written.WordsAt(error.Location).ToList();
        var ownWords = words.FindAll(word => !call.Contains(word));
        if (words.Count > 0 && ownWords.Count == 0)
        {
            return null;
        }

        // The macro may be right, and the definition of the name wrong.
        if (IsAboutName(error.Rule) && words.Count > 0 && FromName(error, words) is { Misspelt: not null } misspelt)
        {
            return misspelt;
        }

        // If the word was put together from a parameter, or there is no word, the rest of the line must do.
        var line = WordsIn(expansion.Line(expansion.LineAt(span.Start)));
        HashSet<string> neighbours = [.. line, .. call];
        var places = ownWords.Concat(line.Where(word => !call.Contains(word))).Select(word => Written.FindInDefinitions(word, neighbours));
        return places.FirstOrDefault(place => place is not null) is { } found ? new Cause(error.Id, Certain, found) : null;
    }

    /// <summary>A name that is not defined, or a macro or a name for text that is not defined as it is used.</summary>
    private Cause FromName(AssemblyDiagnostic error, List<string> words)
    {
        var subject = error.Id + error.Span.Text;
        if (byName.TryGetValue(subject, out var known))
        {
            return known;
        }

        var cause = new Cause(subject, error.Rule == Rules.UndefinedSymbol ? Certain : Likely);
        if (words is [var name] && byName.Count < MostSearches)
        {
            cause = Locate(cause, name, error);
        }

        return byName[subject] = cause;
    }

    private Cause Locate(Cause cause, string name, AssemblyDiagnostic firstUse)
    {
        var definition = Written.FindDefinition(name);
        var isElsewhere = definition is { Location: var at } && (at.Path, at.Line) != (firstUse.Location.Path, firstUse.Location.Line);
        if (isElsewhere && firstUse.Rule == Rules.Syntax)
        {
            return cause with { Place = definition };
        }

        return Written.FindMisspeltDefinition(name) is { } misspelt
            ? cause with { Place = misspelt, FewestErrors = Certain, Misspelt = name }
            : cause;
    }

    private List<string> WordsIn(SourceSpan span) => WrittenLine.WordsIn(span, machine.Dialect);
}
