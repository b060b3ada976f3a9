using System.Numerics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>An expression in an operand. Binding replaces its names by numbers, places and symbols.</summary>
internal abstract class Expr
{
    /// <summary>A value that cannot be known: after an error, or in C# that analysis cannot follow. Nothing is reported about it.</summary>
    public static readonly Expr Unknown = new Marker();

    /// <summary>The address of the statement.</summary>
    public static readonly Expr Here = new Marker();

    /// <summary>The height of the tree.</summary>
    public virtual int Depth => 1;

    public static Expr operator +(Expr left, Expr right) => BinaryExpr.Of(ExprOperator.Add, left, right, default);

    public static Expr operator -(Expr left, Expr right) => BinaryExpr.Of(ExprOperator.Subtract, left, right, default);

    public static Expr Of(BigInteger value, bool isBitPattern = false) =>
        value >= long.MinValue && value <= long.MaxValue ? new NumberExpr((long)value, isBitPattern ? Notation.BitPattern : Notation.Decimal) : new LargeNumberExpr(value);

    private sealed class Marker : Expr;
}

/// <summary>How a number was written, for the dialects in which that changes its range.</summary>
internal enum Notation : byte
{
    /// <summary>It was worked out, or came from a symbol or from C#.</summary>
    None,
    Decimal,

    /// <summary>Hex, octal or binary.</summary>
    BitPattern,
}

/// <summary>A number.</summary>
internal class NumberExpr(long value, Notation notation = Notation.None) : Expr
{
    public static readonly NumberExpr Zero = new(0);
    public static readonly NumberExpr One = new(1);

    public long Value { get; } = value;

    public Notation Notation { get; } = notation;
}

/// <summary>A register, as its number in its class.</summary>
internal sealed class RegisterExpr(RegisterClass registers, int number) : NumberExpr(number)
{
    public RegisterClass Class { get; } = registers;
}

/// <summary>A number beyond 64 signed bits. It can be negated and stored, but takes no other arithmetic.</summary>
internal sealed class LargeNumberExpr(BigInteger value) : Expr
{
    public BigInteger Value { get; } = value;
}

/// <summary>A symbol's name, not yet bound.</summary>
internal sealed class NameExpr(string name, SourceSpan span) : Expr
{
    public string Name { get; } = name;

    public SourceSpan Span { get; } = span;
}

/// <summary>The nearest label with this number before or after the statement, not yet bound.</summary>
internal sealed class NumericLabelExpr(long number, bool isForward, SourceSpan span) : Expr
{
    public long Number { get; } = number;

    public bool IsForward { get; } = isForward;

    public SourceSpan Span { get; } = span;
}

/// <summary>A bound reference to a symbol whose value was not yet known.</summary>
internal sealed class SymbolExpr(Symbol symbol, SourceSpan span) : Expr
{
    public Symbol Symbol { get; } = symbol;

    public SourceSpan Span { get; } = span;
}

/// <summary>A place in a section, whose address is known once the section has one.</summary>
internal sealed class PlaceExpr(Section section, long offset) : Expr
{
    public Section Section { get; } = section;

    /// <summary>Changes only when alignment moves the label that this is the value of.</summary>
    public long Offset { get; set; } = offset;
}

/// <summary>A unary operator or a function such as <c>%hi</c>, applied.</summary>
internal sealed class UnaryExpr : Expr
{
    private UnaryExpr(ExprFunction function, Expr operand)
    {
        Function = function;
        Operand = operand;
        Depth = operand.Depth + 1;
    }

    public ExprFunction Function { get; }

    public Expr Operand { get; }

    public override int Depth { get; }

    public static Expr Of(ExprFunction function, Expr operand) => operand switch
    {
        NumberExpr { Value: long.MinValue } least when function == ExprFunction.Negate => Of(-(BigInteger)least.Value),
        NumberExpr number => new NumberExpr(function.Apply(number.Value), function == ExprFunction.Negate ? number.Notation : Notation.None),
        LargeNumberExpr large when function == ExprFunction.Negate => Of(-large.Value),
        _ => operand == Unknown ? Unknown : new UnaryExpr(function, operand),
    };
}

/// <summary>A binary operator, applied.</summary>
internal sealed class BinaryExpr : Expr
{
    private BinaryExpr(ExprOperator op, Expr left, Expr right, SourceSpan span)
    {
        Operator = op;
        Left = left;
        Right = right;
        Span = span;
        Depth = Math.Max(left.Depth, right.Depth) + 1;
    }

    public ExprOperator Operator { get; }

    public Expr Left { get; }

    public Expr Right { get; }

    public SourceSpan Span { get; }

    public override int Depth { get; }

    /// <summary>Applies an operator, folding what can be folded. An operation that fails is kept, for evaluation to report.</summary>
    public static Expr Of(ExprOperator op, Expr left, Expr right, SourceSpan span) => (left, right) switch
    {
        (NumberExpr a, NumberExpr b) when op.TryApply(a.Value, b.Value) is { } value => new NumberExpr(value),
        (PlaceExpr a, NumberExpr b) when op.IsAdditive && op.TryApply(a.Offset, b.Value) is { } offset => new PlaceExpr(a.Section, offset),
        (NumberExpr a, PlaceExpr b) when op == ExprOperator.Add && op.TryApply(a.Value, b.Offset) is { } offset => new PlaceExpr(b.Section, offset),
        (PlaceExpr a, PlaceExpr b) when op == ExprOperator.Subtract && a.Section == b.Section => new NumberExpr(a.Offset - b.Offset),
        _ => left == Unknown || right == Unknown ? Unknown : new BinaryExpr(op, left, right, span),
    };
}
