using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Joins modules into an image: resolves their names, places their sections and applies their fixups.</summary>
internal sealed class Linker
{
    // Each guess at a misspelled name looks at every symbol.
    private const int MostGuesses = 50;

    private readonly Machine machine;
    private readonly List<ObjectModule> modules;
    private readonly LinkOptions options;
    private readonly DiagnosticBag diagnostics;
    private readonly Dictionary<string, Symbol> exports;
    private readonly Evaluator evaluator;
    private int guesses;

    private Linker(Machine machine, IEnumerable<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        this.machine = machine;
        this.modules = [.. modules];
        this.options = options;
        this.diagnostics = diagnostics;
        exports = new Dictionary<string, Symbol>(machine.Dialect.SymbolComparer);
        evaluator = new Evaluator(diagnostics, ReportUndefined);
    }

    public static LinkedProgram Link(
        Machine machine, IEnumerable<ObjectModule> modules, DiagnosticBag diagnostics, LinkOptions? options = null, CancellationToken cancellation = default) =>
        new Linker(machine, modules, options ?? new LinkOptions(), diagnostics).Link(cancellation);

    private LinkedProgram Link(CancellationToken cancellation)
    {
        modules.ForEach(Export);
        if (ResolveImports() is { Count: > 0 } undefined && !options.IsRelocatable)
        {
            foreach (var library in machine.Linking.Supply(machine, [.. modules], undefined, diagnostics))
            {
                library.IsLibrary = true;
                modules.Add(library);
                Export(library);
            }

            ResolveImports();
        }

        machine.Linking.Place(modules, options, diagnostics);
        var symbols = CollectSymbols();
        var integers = new IntegerPool();
        var encoder = new Encoder(machine.Instructions, evaluator, diagnostics, integers);
        foreach (var module in modules)
        {
            foreach (var fixup in module.Fixups)
            {
                cancellation.ThrowIfCancellationRequested();
                if (!fixup.Apply(encoder))
                {
                    module.Faulty.Add(fixup.Span);
                }
            }
        }

        var linked = modules;
        var image = new Image(machine, Segments.Join(modules, diagnostics), FindEntry(), symbols, () => MapSource(linked)) { Pool = integers };
        return new LinkedProgram(image, modules, options);
    }

    private static SourceMap MapSource(List<ObjectModule> modules)
    {
        var entries = new List<SourceMapEntry>();
        foreach (var module in modules.FindAll(module => !module.IsLibrary))
        {
            foreach (var placement in module.Placements)
            {
                entries.Add(new SourceMapEntry(placement.Section.Space, (ulong)placement.Address, placement.Length, placement.Kind, placement.Span.Location));
            }
        }

        return new SourceMap(entries);
    }

    private static MemorySpace? SpaceOf(Expr? value, int depth = 0) => depth > Limits.ExpressionDepth ? null : value switch
    {
        PlaceExpr place => place.Section.Space,
        SymbolExpr reference => SpaceOf((reference.Symbol.Definition ?? reference.Symbol).Value, depth + 1),
        BinaryExpr { Operator.IsAdditive: true, Right: NumberExpr } sum => SpaceOf(sum.Left, depth + 1),
        _ => null,
    };

    private void Export(ObjectModule module)
    {
        foreach (var symbol in module.Symbols.All)
        {
            if (symbol.Visibility is not (Visibility.Exported or Visibility.Weak))
            {
                continue;
            }

            if (symbol.Value is null)
            {
                if (!machine.Dialect.ImportsImplicitly && !module.IsCutShort)
                {
                    diagnostics.Report(Rules.UndefinedSymbol, symbol.Declaration, $"'{symbol.Name}' is exported, but this file does not define it");
                }
            }
            else if (!exports.TryGetValue(symbol.Name, out var first) || (first.Visibility == Visibility.Weak && (symbol.Visibility != Visibility.Weak || symbol.Size > first.Size)))
            {
                exports[symbol.Name] = symbol;
            }
            else if (symbol.Visibility != Visibility.Weak)
            {
                diagnostics.Report(Rules.DuplicateSymbol, symbol.Span, $"'{symbol.Name}' is already exported from {first.Span.Location}; rename one of them");
            }
        }
    }

    private bool MayImport(Symbol symbol) => !symbol.IsAnonymous && (symbol.Visibility == Visibility.Imported || machine.Dialect.ImportsImplicitly);

    /// <summary>Ties imports to exports, and returns the names that have none.</summary>
    private HashSet<string> ResolveImports()
    {
        var undefined = new HashSet<string>(machine.Dialect.SymbolComparer);
        foreach (var module in modules)
        {
            foreach (var symbol in module.Symbols.All)
            {
                if (symbol.Value is null ? !MayImport(symbol) : symbol.Visibility != Visibility.Weak)
                {
                    continue;
                }

                if (exports.TryGetValue(symbol.Name, out var definition))
                {
                    symbol.Definition = definition;
                }
                else
                {
                    undefined.Add(symbol.Name);
                }
            }
        }

        return undefined;
    }

    private void ReportUndefined(SymbolExpr use)
    {
        var symbol = use.Symbol;
        if (diagnostics.IsFull || (options.IsRelocatable && MayImport(symbol)) || modules.Exists(module => module.IsCutShort))
        {
            return;
        }

        var owner = modules.Find(module => module.Symbols.Find(symbol.Name) == symbol);
        var elsewhere = modules.Select(module => module.Symbols.Find(symbol.Name)).FirstOrDefault(other => other?.Value is not null);
        var hint = elsewhere is null && ++guesses > MostGuesses ? string.Empty
            : elsewhere is null ? Spelling.Suggest(symbol.Name, (owner?.Symbols.All.Where(other => other.Value is not null).Select(other => other.Name) ?? []).Concat(exports.Keys))
            : MayImport(symbol) ? $"; {elsewhere.Span.Location} defines it, but does not export it"
            : $"; {elsewhere.Span.Location} defines it, so declare it external here";
        var where = symbol.Visibility == Visibility.Imported ? " in any of the linked files" : string.Empty;
        diagnostics.Report(Rules.UndefinedSymbol, use.Span, $"'{symbol.Name}' is not defined{where}{hint}");
    }

    private List<ImageSymbol> CollectSymbols()
    {
        var (exported, local) = (new List<ImageSymbol>(), new List<ImageSymbol>());
        foreach (var module in modules)
        {
            foreach (var symbol in module.Symbols.All)
            {
                if (symbol.Value is null or LargeNumberExpr || (symbol.Definition ?? symbol) != symbol)
                {
                    continue;
                }

                var isExported = symbol.Visibility != Visibility.Local;
                var value = evaluator.Evaluate(symbol.Value is PlaceExpr ? symbol.Value : new SymbolExpr(symbol, symbol.Span), symbol.Span);
                if (value is not null && (isExported || !module.IsLibrary))
                {
                    (isExported ? exported : local).Add(new ImageSymbol(symbol.Name, value.Value, SpaceOf(symbol.Value), isExported));
                }
            }
        }

        exported.AddRange(local);
        return exported;
    }

    private ulong? FindEntry()
    {
        var policy = machine.Linking;
        var main = modules.Find(module => module.IsMain) ?? modules.FirstOrDefault();
        if (main?.Entry is { } entry)
        {
            return (ulong?)evaluator.Evaluate(entry.Value, entry.Span);
        }

        foreach (var name in policy.EntryNames)
        {
            var symbol = exports.TryGetValue(name, out var exported) ? exported : modules.Select(module => module.Symbols.Find(name)).FirstOrDefault(found => found?.Value is not null);
            if (symbol is not null)
            {
                return (ulong?)evaluator.Evaluate(symbol.Value!, symbol.Span);
            }
        }

        return policy.StartsAtFirstCode ? (ulong?)main?.Sections.Find(section => section.Kind == SectionKind.Code && section.Length > 0)?.Address : null;
    }
}
