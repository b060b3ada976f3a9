using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>Joins modules into an image: resolves their names, places their sections and applies their fixups.</summary>
/// <remarks>
/// <list type="bullet">
/// <item>The steps depend on their order. Nothing is evaluated until every name is resolved and every section placed, because the
/// evaluator works out each symbol once. Segments copy the sections' cells, so they are made after the fixups.</item>
/// <item>The modules are changed in place, so each can be linked only once.</item>
/// <item>An error never stops the link. There is always an image, for analysis to look at.</item>
/// </list>
/// </remarks>
internal sealed class Linker
{
    private readonly Machine machine;
    private readonly List<ObjectModule> modules;
    private readonly LinkOptions options;
    private readonly DiagnosticBag diagnostics;
    private readonly SymbolResolver resolver;
    private readonly Evaluator evaluator;

    private Linker(Machine machine, IEnumerable<ObjectModule> modules, LinkOptions options, DiagnosticBag diagnostics)
    {
        this.machine = machine;
        this.modules = [.. modules];
        this.options = options;
        this.diagnostics = diagnostics;
        resolver = new SymbolResolver(machine.Dialect, this.modules, options, diagnostics);
        evaluator = new Evaluator(diagnostics, resolver.ReportUndefined);
    }

    public static LinkedProgram Link(
        Machine machine,
        IEnumerable<ObjectModule> modules,
        DiagnosticBag diagnostics,
        LinkOptions? options = null,
        CancellationToken cancellation = default) =>
        new Linker(machine, modules, options ?? new LinkOptions(), diagnostics).Link(cancellation);

    // Static, so that an image does not keep the linker alive until its map is made.
    private static Func<SourceMap> MapSourceLater(List<ObjectModule> modules) => () => new SourceMap(MapEntriesOf(modules));

    private static IEnumerable<SourceMapEntry> MapEntriesOf(List<ObjectModule> modules)
    {
        foreach (var module in modules.Where(module => !module.IsLibrary))
        {
            foreach (var placement in module.Placements)
            {
                yield return MapEntryOf(placement);
            }
        }
    }

    private static SourceMapEntry MapEntryOf(Placement placement) =>
        new(placement.Section.Space, (ulong)placement.Address, placement.Length, placement.Kind, placement.Span.Location);

    /// <summary>The space that a value is an address in; null for a plain number.</summary>
    private static MemorySpace? SpaceOf(Expr? value, int depth = 0) => value switch
    {
        _ when depth > Limits.ExpressionDepth => null,
        PlaceExpr place => place.Section.Space,
        SymbolExpr reference => SpaceOf(reference.Symbol.Resolved.Value, depth + 1),
        BinaryExpr { Operator.IsAdditive: true, Right: NumberExpr } sum => SpaceOf(sum.Left, depth + 1),
        _ => null,
    };

    private LinkedProgram Link(CancellationToken cancellation)
    {
        ResolveNames();
        modules.ForEach(module => module.MayMove = options.IsRelocatable);
        machine.Linking.Place(modules, options, diagnostics);
        var symbols = CollectSymbols();
        var integers = new IntegerPool();
        ApplyFixups(integers, cancellation);
        var segments = Segments.Join(modules, diagnostics);
        var image = new Image(machine, segments, FindEntry(), symbols, MapSourceLater(modules)) { Pool = integers };
        return new LinkedProgram(image, modules, options);
    }

    /// <summary>Ties imports to exports, adding modules from the machine's library for the names that the program lacks.</summary>
    private void ResolveNames()
    {
        modules.ForEach(resolver.AddExports);
        var undefined = resolver.ResolveImports();
        if (options.IsRelocatable)
        {
            return;
        }

        foreach (var library in machine.Linking.Supply(machine, [.. modules], undefined, diagnostics))
        {
            library.IsLibrary = true;
            modules.Add(library);
            resolver.AddExports(library);
        }

        if (undefined.Count > 0 && resolver.ResolveImports().Count > 0)
        {
            ZeroWeakImports();
        }
    }

    /// <summary>A weak name that nothing defines is zero.</summary>
    private void ZeroWeakImports()
    {
        foreach (var symbol in modules.SelectMany(module => module.Symbols.All))
        {
            if (symbol is { Visibility: Visibility.Weak, Value: null, Definition: null })
            {
                symbol.Value = NumberExpr.Zero;
            }
        }
    }

    private void ApplyFixups(IntegerPool integers, CancellationToken cancellation)
    {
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
    }

    /// <summary>The symbols for the image, the exported ones first. A library's local symbols are left out.</summary>
    private List<ImageSymbol> CollectSymbols()
    {
        var exported = new List<ImageSymbol>();
        var local = new List<ImageSymbol>();
        foreach (var module in modules)
        {
            foreach (var symbol in module.Symbols.All)
            {
                if (ToImageSymbol(symbol) is not { } found)
                {
                    continue;
                }

                if (found.IsExported)
                {
                    exported.Add(found);
                }
                else if (!module.IsLibrary)
                {
                    local.Add(found);
                }
            }
        }

        exported.AddRange(local);
        return exported;
    }

    private ImageSymbol? ToImageSymbol(Symbol symbol)
    {
        if (symbol.Value is null or LargeNumberExpr || symbol.Resolved != symbol)
        {
            return null;
        }

        // Going through the symbol finds a definition in terms of itself, which a label cannot be.
        var expression = symbol.Value is PlaceExpr ? symbol.Value : new SymbolExpr(symbol, symbol.Span);
        if (evaluator.Evaluate(expression, symbol.Span) is not { } value)
        {
            return null;
        }

        return new ImageSymbol(symbol.Name, value, SpaceOf(symbol.Value), IsExported: symbol.Visibility != Visibility.Local);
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
            if (resolver.FindDefinition(name) is { } symbol)
            {
                return (ulong?)evaluator.Evaluate(symbol.Value!, symbol.Span);
            }
        }

        if (policy.FindEntry(modules) is { } found)
        {
            return found;
        }

        // A file that holds only a kernel may come before the program's.
        var sections = main?.Sections.Exists(policy.IsSystemSection) == true
            ? modules.SkipWhile(module => module != main).SelectMany(module => module.Sections)
            : main?.Sections;
        var firstCode = sections?.FirstOrDefault(each => each is { Kind: SectionKind.Code, Length: > 0 } && !policy.IsSystemSection(each));
        return policy.StartsAtFirstCode ? (ulong?)firstCode?.Address : null;
    }
}
