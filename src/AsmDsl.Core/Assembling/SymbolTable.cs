using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>The symbols of one module, and the binding of names to them.</summary>
internal sealed class SymbolTable(Dialect dialect, DiagnosticBag diagnostics)
{
    private readonly Dictionary<string, Symbol> byName = new(dialect.SymbolComparer);
    private readonly List<Symbol> symbols = [];
    private readonly Dictionary<long, LabelPair> numeric = [];

    /// <summary>The last ordinary label, to which scoped labels belong.</summary>
    private string scope = string.Empty;
    private int visit;
    private int definitions;

    /// <summary>Takes each mention of a symbol, if an editor wants them.</summary>
    public List<SymbolMention>? Mentions { get; set; }

    /// <summary>The named symbols, in order of first mention. A variable has the last of its values.</summary>
    public IEnumerable<Symbol> All => symbols.Select(symbol => symbol.IsVariable ? byName[symbol.Name] : symbol);

    public Symbol? Find(string name) => byName.TryGetValue(Qualify(name), out var symbol) ? symbol : null;

    /// <summary>The symbol of that name, made if this is its first mention.</summary>
    public Symbol Get(string name)
    {
        name = Qualify(name);
        if (!byName.TryGetValue(name, out var symbol))
        {
            symbol = new Symbol(name);
            byName[name] = symbol;
            symbols.Add(symbol);
        }

        return symbol;
    }

    /// <summary>Gives a name its bound value, or reports that it has one.</summary>
    public Symbol Define(string name, Expr value, SourceSpan span, bool isVariable = false)
    {
        var symbol = Get(name);
        Mention(symbol, name, span, isDefinition: true);
        var reassigns = isVariable && symbol is { IsVariable: true, Value: not null };
        if (reassigns)
        {
            // A new symbol, so that earlier uses keep the earlier value.
            symbol = new Symbol(symbol.Name) { Visibility = symbol.Visibility, Declaration = symbol.Declaration };
            byName[symbol.Name] = symbol;
        }
        else if (dialect.AllowsRepeatedDefinitions && AreEqual(symbol.Value, value))
        {
            return symbol;
        }
        else if (symbol.Value is not null || symbol.Visibility == Visibility.Imported)
        {
            ReportDuplicate(symbol, span);
            return symbol;
        }

        // How a number was written does not follow it through a symbol.
        symbol.Value = value is NumberExpr { Notation: not Notation.None } number ? new NumberExpr(number.Value) : value;
        symbol.Span = span;
        symbol.IsVariable = isVariable;
        symbol.Order = definitions++;
        return symbol;
    }

    public void DefineLabel(string name, PlaceExpr place, SourceSpan span)
    {
        var earlier = dialect.LabelsMayRepeatInPlace ? Find(name)?.Value as PlaceExpr : null;
        if (earlier is null || earlier.Section != place.Section || earlier.Offset != place.Offset)
        {
            Define(name, place, span);
        }

        OpenScope(name);
    }

    /// <summary>Makes the scoped labels that follow belong to a name, unless it is scoped itself.</summary>
    public void OpenScope(string name)
    {
        if (!dialect.IsScopedLabel(name))
        {
            scope = name;
        }
    }

    public void DefineNumericLabel(long number, PlaceExpr place, SourceSpan span)
    {
        var symbol = NumericLabels(number).Next;
        Mention(symbol, number, span, isDefinition: true);
        symbol.Value = place;
        symbol.Span = span;
        numeric[number] = new LabelPair(symbol, NextNumericLabel(number));
    }

    public void Declare(string name, Visibility visibility, SourceSpan span)
    {
        var symbol = Get(name);
        Mention(symbol, name, span);
        if (visibility == Visibility.Imported && symbol.Value is not null)
        {
            ReportDuplicate(symbol, span);
            return;
        }

        symbol.Visibility = visibility;
        symbol.Declaration = span;
    }

    /// <summary>Puts <see cref="All"/> in order of definition, which tells which of an address's labels came last.</summary>
    public void SortByDefinition()
    {
        var sorted = symbols.OrderBy(symbol => symbol.Order).ToList();
        symbols.Clear();
        symbols.AddRange(sorted);
    }

    /// <summary>Replaces names by what they mean now, folding as far as can be done without addresses.</summary>
    public Expr Bind(Expr expression, Section section)
    {
        visit++;
        return Bind(expression, section, 0);
    }

    private static bool AreEqual(Expr? earlier, Expr later) =>
        (earlier, later) is (PlaceExpr a, PlaceExpr b) && a.Section == b.Section
            ? a.Offset == b.Offset
            : KnownValue(earlier) is { } value && value == KnownValue(later);

    private static long? KnownValue(Expr? value) => value switch
    {
        NumberExpr number => number.Value,
        PlaceExpr place => place.Section.Address + place.Offset,
        _ => null,
    };

    private static Symbol NextNumericLabel(long number) => new($"{Numerals.Decimal(number)}f") { IsAnonymous = true };

    private LabelPair NumericLabels(long number)
    {
        if (!numeric.TryGetValue(number, out var labels))
        {
            labels = new LabelPair(null, NextNumericLabel(number));
            numeric[number] = labels;
        }

        return labels;
    }

    private Symbol FindNumericLabel(NumericLabelExpr use)
    {
        var labels = NumericLabels(use.Number);
        if (use.IsForward)
        {
            return labels.Next;
        }

        // With none before, a symbol that nothing defines lets the linker report the use.
        return labels.Last ?? new Symbol($"{Numerals.Decimal(use.Number)}b") { IsAnonymous = true };
    }

    private void Mention(Symbol symbol, string name, SourceSpan span, bool isDefinition = false) =>
        Mentions?.Add(new SymbolMention(this, symbol, name, span, isDefinition));

    private void Mention(Symbol symbol, long number, SourceSpan span, bool isDefinition = false) =>
        Mentions?.Add(new SymbolMention(this, symbol, Numerals.Decimal(number), span, isDefinition));

    private string Qualify(string name) => dialect.IsScopedLabel(name) ? scope + name : name;

    private void ReportDuplicate(Symbol symbol, SourceSpan span)
    {
        var earlier = symbol.Value is null ? $"declared external at {symbol.Declaration.Location}" : $"defined at {symbol.Span.Location}";
        diagnostics.Report(Rules.DuplicateSymbol, span, $"'{symbol.Name}' is already {earlier}; rename one of them");
    }

    private Expr Bind(Expr expression, Section section, int depth)
    {
        switch (expression)
        {
            case NameExpr name:
                var symbol = Get(name.Name);
                symbol.IsUsed = true;
                Mention(symbol, name.Name, name.Span);
                return Resolve(symbol, name.Span, section, depth);
            case SymbolExpr reference:
                return Resolve(reference.Symbol, reference.Span, section, depth);
            case NumericLabelExpr label:
                var target = FindNumericLabel(label);
                Mention(target, label.Number, label.Span);
                return Resolve(target, label.Span, section, depth);
            case UnaryExpr unary:
                return UnaryExpr.Of(unary.Function, Bind(unary.Operand, section, depth + 1));
            case BinaryExpr binary:
                var left = Bind(binary.Left, section, depth + 1);
                var right = Bind(binary.Right, section, depth + 1);
                return BinaryExpr.Of(binary.Operator, left, right, binary.Span);
            default:
                return expression == Expr.Here ? new PlaceExpr(section, section.Position) : expression;
        }
    }

    /// <summary>A symbol's value if that is final, and otherwise a reference for the linker to evaluate.</summary>
    private Expr Resolve(Symbol symbol, SourceSpan span, Section section, int depth)
    {
        var mayRebind = symbol.Visit != visit && depth < Limits.ExpressionDepth;
        if (mayRebind && symbol.Value is UnaryExpr or BinaryExpr or SymbolExpr)
        {
            // What it waited for may have been defined since.
            symbol.Visit = visit;
            symbol.Value = Bind(symbol.Value, section, depth + 1);
        }

        var isSettled = symbol.Value is NumberExpr or PlaceExpr or LargeNumberExpr || symbol.Value == Expr.Unknown;
        return isSettled && symbol.Visibility != Visibility.Weak ? symbol.Value! : new SymbolExpr(symbol, span);
    }

    /// <summary>What <c>1b</c> and <c>1f</c> stand for at this point.</summary>
    private sealed record LabelPair(Symbol? Last, Symbol Next);
}
