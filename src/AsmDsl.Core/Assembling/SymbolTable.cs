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
    private string scope = string.Empty;
    private int visit;

    /// <summary>The named symbols, in order of first mention. A variable has the last of its values.</summary>
    public IEnumerable<Symbol> All => symbols.Select(symbol => symbol.IsVariable ? byName[symbol.Name] : symbol);

    public Symbol? Find(string name) => byName.TryGetValue(Qualify(name), out var symbol) ? symbol : null;

    /// <summary>The symbol of that name, made if this is its first mention.</summary>
    public Symbol Get(string name)
    {
        name = Qualify(name);
        if (!byName.TryGetValue(name, out var symbol))
        {
            symbols.Add(byName[name] = symbol = new Symbol(name));
        }

        return symbol;
    }

    /// <summary>Gives a name its bound value, or reports that it has one.</summary>
    public Symbol Define(string name, Expr value, SourceSpan span, bool isVariable = false)
    {
        var symbol = Get(name);
        if (symbol.Value is not null && isVariable && symbol.IsVariable)
        {
            // Earlier uses keep the earlier value.
            byName[symbol.Name] = symbol = new Symbol(symbol.Name) { Visibility = symbol.Visibility, Declaration = symbol.Declaration };
        }
        else if (symbol.Value is not null || symbol.Visibility == Visibility.Imported)
        {
            ReportDuplicate(symbol, span);
            return symbol;
        }

        symbol.Value = value is NumberExpr { Notation: not Notation.None } number ? new NumberExpr(number.Value) : value;
        symbol.Span = span;
        symbol.IsVariable = isVariable;
        return symbol;
    }

    public void DefineLabel(string name, PlaceExpr place, SourceSpan span)
    {
        Define(name, place, span);
        scope = dialect.IsScopedLabel(name) ? scope : name;
    }

    public void DefineNumericLabel(long number, PlaceExpr place, SourceSpan span)
    {
        var symbol = NumericLabels(number).Next;
        (symbol.Value, symbol.Span) = (place, span);
        numeric[number] = new LabelPair(symbol, NextNumericLabel(number));
    }

    public void Declare(string name, Visibility visibility, SourceSpan span)
    {
        var symbol = Get(name);
        if (visibility == Visibility.Imported && symbol.Value is not null)
        {
            ReportDuplicate(symbol, span);
            return;
        }

        (symbol.Visibility, symbol.Declaration) = (visibility, span);
    }

    /// <summary>Replaces names by what they mean now, folding as far as can be done without addresses.</summary>
    public Expr Bind(Expr expression, Section section)
    {
        visit++;
        return Bind(expression, section, 0);
    }

    private static Symbol NextNumericLabel(long number) => new($"{Numerals.Decimal(number)}f") { IsAnonymous = true };

    private LabelPair NumericLabels(long number) =>
        numeric.TryGetValue(number, out var labels) ? labels : numeric[number] = new LabelPair(null, NextNumericLabel(number));

    private string Qualify(string name) => dialect.IsScopedLabel(name) ? scope + name : name;

    private void ReportDuplicate(Symbol symbol, SourceSpan span)
    {
        var (what, first) = symbol.Value is null ? ("declared external", symbol.Declaration) : ("defined", symbol.Span);
        diagnostics.Report(Rules.DuplicateSymbol, span, $"'{symbol.Name}' is already {what} at {first.Location}; rename one of them");
    }

    private Expr Bind(Expr expression, Section section, int depth)
    {
        switch (expression)
        {
            case NameExpr name:
                return Resolve(Get(name.Name), name.Span, section, depth);
            case SymbolExpr reference:
                return Resolve(reference.Symbol, reference.Span, section, depth);
            case NumericLabelExpr label:
                var (last, next) = NumericLabels(label.Number);
                var found = label.IsForward ? next : last ?? new Symbol($"{Numerals.Decimal(label.Number)}b") { IsAnonymous = true };
                return Resolve(found, label.Span, section, depth);
            case UnaryExpr unary:
                return UnaryExpr.Of(unary.Function, Bind(unary.Operand, section, depth + 1));
            case BinaryExpr binary:
                return BinaryExpr.Of(binary.Operator, Bind(binary.Left, section, depth + 1), Bind(binary.Right, section, depth + 1), binary.Span);
            default:
                return expression == Expr.Here ? new PlaceExpr(section, section.Position) : expression;
        }
    }

    private Expr Resolve(Symbol symbol, SourceSpan span, Section section, int depth)
    {
        if (symbol.Value is UnaryExpr or BinaryExpr or SymbolExpr && symbol.Visit != visit && depth < Limits.ExpressionDepth)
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
