using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// VFP's arithmetic, worked out exactly. It differs from <see cref="SoftFloat"/>'s in the NaNs that it makes and passes on, in judging
/// tininess before rounding, and in having two more modes. Operands are bit patterns, and a mode is <see cref="ArmFpu.Mode"/>.
/// </summary>
internal static class ArmSoftFloat
{
    /// <summary>The mode that rounds towards zero and asks for nothing else.</summary>
    public const ulong TowardZero = 3;

    private const ulong FlushesToZero = 4, MakesDefaultNan = 8;
    private const FloatExceptions InputFlushed = (FloatExceptions)32;

    private static readonly Rounding[] Roundings = [Rounding.Nearest, Rounding.Up, Rounding.Down, Rounding.TowardZero];

    public static FloatOutcome Apply(FloatOperation operation, FloatFormat format, ulong a, ulong b, ulong mode)
    {
        var flushed = FloatExceptions.None;
        var x = Unpack(format, a, mode, ref flushed);
        var y = Unpack(format, b, mode, ref flushed);
        var outcome = Propagate(format, mode, x, y) ?? Round(format, mode, rounding => SoftFloat.Apply(operation, x, y, format, rounding));
        return With(outcome, flushed);
    }

    /// <summary>The addend plus the product of two factors, rounded once.</summary>
    public static FloatOutcome MultiplyAdd(FloatFormat format, ulong addend, ulong a, ulong b, ulong mode)
    {
        var flushed = FloatExceptions.None;
        var sum = Unpack(format, addend, mode, ref flushed);
        var x = Unpack(format, a, mode, ref flushed);
        var y = Unpack(format, b, mode, ref flushed);
        var hasInvalidProduct = (x.IsInfinite && IsZero(y)) || (y.IsInfinite && IsZero(x));
        if (hasInvalidProduct && sum.Kind != FloatKind.SignalingNan)
        {
            return With(DefaultNan(format, FloatExceptions.Invalid), flushed);
        }

        var kind = x.IsInfinite || y.IsInfinite ? FloatKind.Infinite : FloatKind.Finite;
        var product = new FloatParts(kind, x.IsNegative != y.IsNegative, x.Significand * y.Significand, x.Exponent + y.Exponent);
        var outcome = Propagate(format, mode, sum, x, y)
            ?? Round(format, mode, rounding => SoftFloat.Apply(FloatOperation.Add, sum, product, format, rounding));
        return With(outcome, flushed);
    }

    public static FloatOutcome Convert(FloatFormat from, FloatFormat to, ulong a, ulong mode)
    {
        var flushed = FloatExceptions.None;
        var x = Unpack(from, a, mode, ref flushed);
        return With(Propagate(to, mode, x) ?? Round(to, mode, rounding => SoftFloat.Convert(x, to, rounding)), flushed);
    }

    /// <summary>Gives a <see cref="FloatRelation"/>.</summary>
    public static FloatOutcome Compare(FloatFormat format, ulong a, ulong b, bool signals, ulong mode)
    {
        var flushed = FloatExceptions.None;
        var outcome = SoftFloat.Compare(Unpack(format, a, mode, ref flushed), Unpack(format, b, mode, ref flushed), signals);
        return With(outcome, flushed);
    }

    /// <summary>Rounds to 32 bits, some of them after the point. What does not fit gives the nearer limit, and a NaN zero.</summary>
    public static FloatOutcome ToFixed(FloatFormat format, ulong a, bool isSigned, int fractionBits, ulong mode)
    {
        var flushed = FloatExceptions.None;
        var x = Unpack(format, a, mode, ref flushed);
        if (x.IsNan)
        {
            return new(0, FloatExceptions.Invalid);
        }

        long least = isSigned ? int.MinValue : 0;
        long greatest = isSigned ? int.MaxValue : uint.MaxValue;
        var magnitude = FloatFormat.Shift(x.IsNegative, x.Significand, -x.Exponent - fractionBits, Roundings[mode & 3], out var isInexact);
        var value = x.IsNegative ? -magnitude : magnitude;
        return x.IsInfinite || value < least || value > greatest
            ? new((uint)(x.IsNegative ? least : greatest), FloatExceptions.Invalid)
            : new((uint)(long)value, isInexact ? FloatExceptions.Inexact : flushed);
    }

    public static FloatOutcome FromFixed(FloatFormat format, long value, int fractionBits, ulong mode) =>
        format.Round(value < 0, Math.Abs(value), -fractionBits, Roundings[mode & 3]);

    private static bool IsZero(FloatParts x) => x is { Kind: FloatKind.Finite, IsZero: true };

    private static FloatOutcome With(FloatOutcome outcome, FloatExceptions more) => outcome with { Raised = outcome.Raised | more };

    private static FloatOutcome DefaultNan(FloatFormat format, FloatExceptions raised) => new(format.Infinity | format.QuietBit, raised);

    private static BigInteger MagnitudeOf(FloatFormat format, BigInteger bits) => bits & (format.SignBit - 1);

    private static FloatParts Unpack(FloatFormat format, ulong bits, ulong mode, ref FloatExceptions flushed)
    {
        var parts = format.Unpack(bits);
        if ((mode & FlushesToZero) == 0 || parts.IsZero || MagnitudeOf(format, bits) >= format.QuietBit * 2)
        {
            return parts;
        }

        flushed = InputFlushed;
        return parts with { Significand = 0 };
    }

    /// <summary>The first signaling NaN among some operands, or else the first quiet one, made quiet. Null if there is none.</summary>
    private static FloatOutcome? Propagate(FloatFormat format, ulong mode, params FloatParts[] operands)
    {
        if (operands.Where(operand => operand.IsNan).OrderBy(nan => nan.Kind != FloatKind.SignalingNan).ToArray() is not [var first, ..])
        {
            return null;
        }

        var quiet = SoftFloat.Convert(first, format, Rounding.Nearest);
        return (mode & MakesDefaultNan) == 0 ? quiet : DefaultNan(format, quiet.Raised);
    }

    private static FloatOutcome Round(FloatFormat format, ulong mode, Func<Rounding, FloatOutcome> compute)
    {
        var outcome = compute(Roundings[mode & 3]);
        var magnitude = MagnitudeOf(format, outcome.Bits);
        if (magnitude > format.Infinity)
        {
            return DefaultNan(format, outcome.Raised);
        }

        // Rounding towards zero never carries a result up to the least normal number.
        var leastNormal = format.QuietBit * 2;
        var isInexact = (outcome.Raised & FloatExceptions.Inexact) != 0;
        var mayBeTiny = magnitude <= leastNormal && (isInexact || !magnitude.IsZero);
        if (!mayBeTiny || MagnitudeOf(format, compute(Rounding.TowardZero).Bits) == leastNormal)
        {
            return outcome;
        }

        return (mode & FlushesToZero) != 0
            ? new(outcome.Bits & format.SignBit, FloatExceptions.Underflow)
            : With(outcome, isInexact ? FloatExceptions.Underflow : FloatExceptions.None);
    }
}
