using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Ties the names that modules import to those that others export, and explains the ones that stay undefined.</summary>
/// <param name="dialect">Says how names compare, and whether imports must be declared.</param>
/// <param name="modules">The linker's own list, to which it may add library modules.</param>
/// <param name="options">Say which imports may stay undefined.</param>
/// <param name="diagnostics">Takes the errors.</param>
internal sealed class SymbolResolver(Dialect dialect, List<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
{
    // Each suggestion for a misspelled name looks at every symbol.
    private const int MostSuggestions = 50;

    private readonly Dictionary<string, Symbol> exports = new(dialect.SymbolComparer);
    private int suggestions;

    public void AddExports(ObjectModule module)
    {
        foreach (var symbol in module.Symbols.All)
        {
            if (symbol.Visibility is not (Visibility.Exported or Visibility.Weak))
            {
                continue;
            }

            if (symbol.Value is not null)
            {
                AddExport(symbol);
            }
            else if (!dialect.ImportsImplicitly && !module.IsCutShort)
            {
                var message = $"'{symbol.Name}' is exported, but this file does not define it";
                diagnostics.Report(Rules.UndefinedSymbol, symbol.Declaration, message);
            }
        }
    }

    /// <summary>Ties imports, and weak definitions, to the exports so far. Returns the names that have none.</summary>
    public HashSet<string> ResolveImports()
    {
        var undefined = new HashSet<string>(dialect.SymbolComparer);
        foreach (var symbol in modules.SelectMany(module => module.Symbols.All).Where(MayBeDefinedElsewhere))
        {
            if (exports.TryGetValue(symbol.Name, out var definition))
            {
                symbol.Definition = definition;
            }
            else
            {
                undefined.Add(symbol.Name);
            }
        }

        return undefined;
    }

    /// <summary>The export of a name, or else its first definition in any module.</summary>
    public Symbol? FindDefinition(string name) => exports.TryGetValue(name, out var exported) ? exported : FindInAnyModule(name);

    public void ReportUndefined(SymbolExpr use)
    {
        var symbol = use.Symbol;

        // To the Unix assemblers, a global name that the file does not define is an import.
        var isGlobalImport = symbol.Visibility == Visibility.Exported && dialect.ImportsImplicitly;
        var isDeclared = symbol.Visibility == Visibility.Imported || isGlobalImport;
        var isLeftForLater = options.IsRelocatable ? MayImport(symbol) : options.IsPart && isDeclared;
        if (diagnostics.IsFull || isLeftForLater || modules.Exists(module => module.IsCutShort))
        {
            return;
        }

        var where = symbol.Visibility == Visibility.Imported ? " in any of the linked files" : string.Empty;
        diagnostics.Report(Rules.UndefinedSymbol, use.Span, $"'{symbol.Name}' is not defined{where}{HintFor(symbol)}");
    }

    /// <summary>A weak definition gives way to a strong one, and to a larger weak one.</summary>
    private static bool GivesWay(Symbol earlier, Symbol later) =>
        earlier.Visibility == Visibility.Weak && (later.Visibility != Visibility.Weak || later.Size > earlier.Size);

    private void AddExport(Symbol symbol)
    {
        if (!exports.TryGetValue(symbol.Name, out var earlier) || GivesWay(earlier, symbol))
        {
            exports[symbol.Name] = symbol;
        }
        else if (symbol.Visibility != Visibility.Weak)
        {
            var message = $"'{symbol.Name}' is already exported from {earlier.Span.Location}; rename one of them";
            diagnostics.Report(Rules.DuplicateSymbol, symbol.Span, message);
        }
    }

    private bool MayImport(Symbol symbol) => !symbol.IsAnonymous && (symbol.Visibility == Visibility.Imported || dialect.ImportsImplicitly);

    private bool MayBeDefinedElsewhere(Symbol symbol) => symbol.Value is null ? MayImport(symbol) : symbol.Visibility == Visibility.Weak;

    private Symbol? FindInAnyModule(string name) =>
        modules.Select(module => module.Symbols.Find(name)).FirstOrDefault(symbol => symbol?.Value is not null);

    /// <summary>The first line after the end of a source that starts with a name, and so was meant to define it.</summary>
    private int? LineAfter(SourceSpan end, string name)
    {
        if (end.Origin is not SourceText source)
        {
            return null;
        }

        for (var number = source.LineAt(end.Start) + 1; number <= source.LineCount; number++)
        {
            var line = source.Line(number);
            if (dialect.SymbolComparer.Equals(string.Concat(line.Text.TrimStart().TakeWhile(dialect.IsNamePart)), name))
            {
                return line.Location.Line;
            }
        }

        return null;
    }

    private string HintFor(Symbol undefined)
    {
        if (FindInAnyModule(undefined.Name) is { } elsewhere)
        {
            var remedy = MayImport(undefined) ? "but does not export it" : "so declare it external here";
            return $"; {elsewhere.Span.Location} defines it, {remedy}";
        }

        suggestions++;
        if (suggestions > MostSuggestions)
        {
            return string.Empty;
        }

        var owner = modules.Find(module => module.Symbols.Find(undefined.Name) == undefined);
        if (owner?.End is { } end && LineAfter(end, undefined.Name) is { } line)
        {
            return $"; line {Numerals.Decimal(line)} comes after {end.Text}, so it is not read; move it before {end.Text}";
        }

        if (dialect.AdviseOnUndefined(undefined.Name) is { } advice)
        {
            return $"; {advice}";
        }

        var ownNames = owner?.Symbols.All.Where(symbol => symbol.Value is not null).Select(symbol => symbol.Name) ?? [];
        return Spelling.Suggest(undefined.Name, ownNames.Concat(exports.Keys));
    }
}
