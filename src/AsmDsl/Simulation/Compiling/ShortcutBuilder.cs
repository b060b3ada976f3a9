using AsmDsl.Semantics;
using static AsmDsl.Simulation.Compiling.HostArithmetic;
using Function = System.Func<ulong, ulong, ulong, ulong>;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IR of one instruction's shortcuts. A requirement is a guarded fault, and so a side exit.</summary>
/// <remarks>
/// A result that is finite has raised nothing but inexactness, unless it has underflowed. A sum or a root cannot. Any other result must
/// be at least twice the least normal number, since machines judge tininess differently, or else be a zero that is plainly exact.
/// </remarks>
internal sealed class ShortcutBuilder(IrBuilder e, FaultSite sideExit) : IShortcutBuilder
{
    private readonly List<Value> results = [];

    public bool IsUsed => results.Count > 0;

    /// <summary>The value of an intrinsic by its shortcut, if it has one for these operands.</summary>
    public Value? TryApply(Intrinsic intrinsic, int width, Value a, Value b, Value c)
    {
        var result = intrinsic.Shortcut?.Invoke(this, a, b, c)?.Resize(width);
        if (result is { } made)
        {
            results.Add(made);
        }

        return result;
    }

    public void Require(Value condition) => e.FaultIf(!condition, sideExit);

    public bool HasMade(Value result) => !result.IsConstant && results.Exists(made => !made.IsConstant && made.Index == result.Index);

    public Value Apply(FloatOperation operation, Value a, Value b)
    {
        var result = operation switch
        {
            FloatOperation.Add => OnHost(AddSingle, AddDouble, a.Width, a, b),
            FloatOperation.Subtract => OnHost(SubtractSingle, SubtractDouble, a.Width, a, b),
            FloatOperation.Multiply => OnHost(MultiplySingle, MultiplyDouble, a.Width, a, b),
            FloatOperation.Divide => OnHost(DivideSingle, DivideDouble, a.Width, a, b),
            _ => OnHost(RootSingle, RootDouble, a.Width, a),
        };
        Require(operation switch
        {
            FloatOperation.Multiply => IsNormal(result) | (IsZero(result) & (IsZero(a) | IsZero(b))),
            FloatOperation.Divide => IsNormal(result) | (IsZero(result) & IsZero(a)),
            _ => IsFinite(result),
        });
        return result;
    }

    public Value MultiplyAdd(Value a, Value b, Value addend)
    {
        // If an addend of this size cancels the product, the last bits of both are too large for what is left to underflow.
        var isLarge = HasExponent(addend, least: (2 * FormatOf(a).FractionBits) + 8);
        var result = OnHost(MultiplyAddSingle, MultiplyAddDouble, a.Width, a, b, addend);
        Require(IsNormal(result) | (IsZero(result) & (isLarge | IsZero(a) | IsZero(b))));
        return result;
    }

    public Value Convert(Value a)
    {
        var result = OnHost(ConvertSingle, ConvertDouble, a.Width == 32 ? 64 : 32, a);
        Require(a.Width == 32 ? IsFinite(a) : IsNormal(result) | IsZero(a));
        return result;
    }

    public FloatOrder Compare(Value a, Value b)
    {
        Require(IsEqual(a, a) & IsEqual(b, b));
        return new(IsLess(a, b), IsEqual(a, b), IsLess(b, a));

        static Value IsLess(Value x, Value y) => OnHost(IsLessSingle, IsLessDouble, 1, x, y);

        static Value IsEqual(Value x, Value y) => OnHost(IsEqualSingle, IsEqualDouble, 1, x, y);
    }

    public Value Truncate(Value a)
    {
        var bias = GreatestExponent(a) / 2;
        Require(HasExponent(a, least: 0, greatest: bias + 30));
        return OnHost(TruncateSingle, TruncateDouble, 32, a);
    }

    public Value FromInteger(Value a, int width) => Value.Apply(Ieee.Of(width == 32 ? IntegerToSingle : IntegerToDouble), width, a);

    /// <summary>Applies the function for the first operand's width.</summary>
    private static Value OnHost(Function ofSingles, Function ofDoubles, int width, Value a, Value b = default, Value c = default) =>
        Value.Apply(Ieee.Of(a.Width == 32 ? ofSingles : ofDoubles), width, a, b, c);

    private static FloatFormat FormatOf(Value number) => FloatFormat.OfWidth(number.Width);

    /// <summary>The exponent field of the greatest finite numbers.</summary>
    private static int GreatestExponent(Value number) => (1 << (number.Width - 1 - FormatOf(number).FractionBits)) - 2;

    private static Value IsZero(Value number) => (number << 1).IsZero;

    private static Value IsFinite(Value number) => HasExponent(number, least: 0);

    private static Value IsNormal(Value number) => HasExponent(number, least: 2);

    /// <summary>Tests the exponent field with one comparison, of the top 32 bits without the sign.</summary>
    private static Value HasExponent(Value number, int least, int? greatest = null)
    {
        var shift = FormatOf(number).FractionBits + 33 - number.Width;
        var count = (greatest ?? GreatestExponent(number)) + 1 - least;
        var top = number.Slice(number.Width - 32, 32) << 1;
        return (top - ((long)least << shift)).LessUnsigned((long)count << shift);
    }
}
