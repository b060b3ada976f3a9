using System.ComponentModel;
using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Building;

namespace AsmDsl;

/// <summary>
/// A value in an operand: a number, a label, a label's name, or arithmetic on them, which is worked out when the program is built.
/// </summary>
public class AsmValue
{
    private readonly Func<ValueSite, Expr> build;

    private protected AsmValue() => build = site => new NameExpr(site.Labels.NameOf((AsmLabel)this), site.Span);

    private AsmValue(Expr leaf)
    {
        Leaf = leaf;
        build = _ => leaf;
    }

    private AsmValue(int size, Func<ValueSite, Expr> build)
    {
        Size = Math.Min(size, Limits.ExpressionDepth + 1);
        this.build = build;
    }

    /// <summary>The address of the statement that uses it.</summary>
    public static AsmValue Here { get; } = new(0, _ => Expr.Here);

    /// <summary>Stands for a value that analysis cannot work out.</summary>
    internal static AsmValue Unknown { get; } = new(Expr.Unknown);

    /// <summary>The value, if it depends on no address.</summary>
    internal Expr? Leaf { get; }

    /// <summary>The number of operations in it, counted no further than one past the limit.</summary>
    internal int Size { get; }

    /// <summary>The characters, if it came from <see cref="Text"/>.</summary>
    internal string? Characters { get; private init; }

    /// <summary>A number or character.</summary>
    public static implicit operator AsmValue(long value) => new(new NumberExpr(value));

    /// <summary>A number of any size.</summary>
    public static implicit operator AsmValue(BigInteger value) =>
        value >= long.MinValue && value <= long.MaxValue ? (long)value : new AsmValue(new LargeNumberExpr(value));

    /// <summary>The label or constant of this name, which may be defined further on.</summary>
    public static implicit operator AsmValue(string name) => new AsmLabel(name) { IsBareString = true };

    /// <summary>The sum.</summary>
    public static AsmValue operator +(AsmValue left, AsmValue right) => Apply(ExprOperator.Add, left, right);

    /// <summary>The difference.</summary>
    public static AsmValue operator -(AsmValue left, AsmValue right) => Apply(ExprOperator.Subtract, left, right);

    /// <summary>The product.</summary>
    public static AsmValue operator *(AsmValue left, AsmValue right) => Apply(ExprOperator.Multiply, left, right);

    /// <summary>The quotient, rounded towards zero.</summary>
    public static AsmValue operator /(AsmValue left, AsmValue right) => Apply(ExprOperator.Divide, left, right);

    /// <summary>The remainder.</summary>
    public static AsmValue operator %(AsmValue left, AsmValue right) => Apply(ExprOperator.Remainder, left, right);

    /// <summary>The bitwise and.</summary>
    public static AsmValue operator &(AsmValue left, AsmValue right) => Apply(ExprOperator.And, left, right);

    /// <summary>The bitwise or.</summary>
    public static AsmValue operator |(AsmValue left, AsmValue right) => Apply(ExprOperator.Or, left, right);

    /// <summary>The bitwise exclusive or.</summary>
    public static AsmValue operator ^(AsmValue left, AsmValue right) => Apply(ExprOperator.Xor, left, right);

    /// <summary>The value shifted left.</summary>
    public static AsmValue operator <<(AsmValue value, int count) => Apply(ExprOperator.ShiftLeft, value, count);

    /// <summary>The value shifted right, keeping its sign.</summary>
    public static AsmValue operator >>(AsmValue value, int count) => Apply(ExprOperator.ShiftRight, value, count);

    /// <summary>The negation.</summary>
    public static AsmValue operator -(AsmValue value) => Apply(ExprFunction.Negate, value);

    /// <summary>The value with every bit flipped.</summary>
    public static AsmValue operator ~(AsmValue value) => Apply(ExprFunction.Complement, value);

    /// <summary>
    /// Text among the values of a data directive, as in <c>DcB(AsmValue.Text("Hello"), 13, 10, 0)</c>. It stands for one value for
    /// each byte
    /// of its UTF-8. A bare string there would name a label.
    /// </summary>
    public static AsmValue Text(string text) => new(0, _ => Expr.Unknown) { Characters = Required.Operand(text) };

    /// <summary>Applies a function of a described machine's source style. It is meant for generated code.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    public static AsmValue Apply(MachineDescription machine, string function, AsmValue value) =>
        Apply(Required.Operand(machine).Machine, function, value);

    /// <summary>Applies a function of a machine's dialect.</summary>
    internal static AsmValue Apply(string machine, string function, AsmValue value) =>
        Apply(Machines.MachineCatalogue.Find(machine)!, function, value);

    internal Expr ToExpr(ValueSite site) => build(site);

    private static AsmValue Apply(Machine machine, string function, AsmValue value) =>
        Apply(machine.Dialect.Functions.First(candidate => candidate.Name == function), value);

    private static AsmValue Apply(ExprFunction function, AsmValue value)
    {
        var folded = LeafOf(value) is { } leaf ? UnaryExpr.Of(function, leaf) : null;
        return folded is null or UnaryExpr
            ? new AsmValue(value.Size + 1, site => UnaryExpr.Of(function, value.build(site)))
            : new AsmValue(folded);
    }

    private static AsmValue Apply(ExprOperator op, AsmValue left, AsmValue right) => (LeafOf(left), LeafOf(right)) switch
    {
        var (a, b) when a == Expr.Unknown || b == Expr.Unknown => Unknown,
        (NumberExpr a, NumberExpr b) when op.TryApply(a.Value, b.Value) is { } folded => folded,
        _ => new AsmValue(left.Size + right.Size + 1, site => BinaryExpr.Of(op, left.build(site), right.build(site), site.Span)),
    };

    /// <summary>Checks an operand of arithmetic, and gives its <see cref="Leaf"/>.</summary>
    private static Expr? LeafOf(AsmValue operand) => Required.Operand(operand).Characters is null
        ? operand.Leaf
        : throw new ArgumentException("Text is not a number. For arithmetic on one character, write it as a char.", nameof(operand));
}
