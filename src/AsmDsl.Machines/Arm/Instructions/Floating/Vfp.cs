using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// VFP's operations for an instruction's meaning. A 32-bit value is a single and a 64-bit one a double. Each uses the mode in fpscr,
/// and adds the exceptions that it raises to those there.
/// </summary>
internal sealed class Vfp(ArmFpu fpu)
{
    private const int ExceptionBits = 6;

    // By FloatOperation.
    private static readonly Intrinsic[] Singles = Ieee.Operations(
        ArmHostFloat.AddSingle, ArmHostFloat.SubtractSingle, ArmHostFloat.MultiplySingle,
        ArmHostFloat.DivideSingle, ArmHostFloat.RootSingle);

    private static readonly Intrinsic[] Doubles = Ieee.Operations(
        ArmHostFloat.AddDouble, ArmHostFloat.SubtractDouble, ArmHostFloat.MultiplyDouble,
        ArmHostFloat.DivideDouble, ArmHostFloat.RootDouble);

    private static readonly Intrinsic[] DoublesRaise =
    [
        Of(ArmHostFloat.AddDoubleRaises), Of(ArmHostFloat.SubtractDoubleRaises), Of(ArmHostFloat.MultiplyDoubleRaises),
        Of(ArmHostFloat.DivideDoubleRaises), Of(ArmHostFloat.RootDoubleRaises),
    ];

    private static readonly Intrinsic FusedSingle = Ieee.InModeZero(ArmFusedFloat.Single, (host, addend, factors) =>
        host.MultiplyAdd(factors.Resize(32), factors.Slice(32, 32), addend));

    private static readonly Intrinsic FusedDouble =
        Of(ArmFusedFloat.Double) with { Shortcut = (host, addend, a, b) => host.MultiplyAdd(a, b, addend) };

    private static readonly Intrinsic FusedDoubleRaises = Of(ArmFusedFloat.DoubleRaises);
    private static readonly Intrinsic CompareSingle = Of(ArmHostFloat.CompareSingle) with { Shortcut = QuickComparison };
    private static readonly Intrinsic CompareDouble = Of(ArmHostFloat.CompareDouble) with { Shortcut = QuickComparison };
    private static readonly Intrinsic Widen = Ieee.InModeZero(ArmHostFloat.Widen, (host, a, _) => host.Convert(a));
    private static readonly Intrinsic Narrow = Ieee.InModeZero(ArmHostFloat.Narrow, (host, a, _) => host.Convert(a));
    private static readonly Intrinsic SingleToFixed = Of(ArmHostFloat.SingleToFixed) with { Shortcut = QuickTruncation };
    private static readonly Intrinsic DoubleToFixed = Of(ArmHostFloat.DoubleToFixed) with { Shortcut = QuickTruncation };
    private static readonly Intrinsic FixedToSingle = FromInteger(ArmHostFloat.FixedToSingle, 32);
    private static readonly Intrinsic FixedToDouble = FromInteger(ArmHostFloat.FixedToDouble, 64);

    public static Value Negate(Value a) => a ^ (1L << (a.Width - 1));

    public static Value Absolute(Value a) => a & ~(1L << (a.Width - 1));

    public Value Apply(IrBuilder e, FloatOperation operation, Value a, Value b)
    {
        var mode = e[fpu.Mode];
        if (a.Width == 32)
        {
            return Accrue(e, Packed(Singles[(int)operation], 32, a, b, mode));
        }

        var raised = Value.Apply(DoublesRaise[(int)operation], ExceptionBits, a, b, mode);
        return Accrue(e, new(Value.Apply(Doubles[(int)operation], 64, a, b, mode), raised));
    }

    /// <summary>The addend plus the product of two factors, rounded once.</summary>
    public Value MultiplyAdd(IrBuilder e, Value addend, Value a, Value b)
    {
        var mode = e[fpu.Mode];
        if (a.Width == 32)
        {
            return Accrue(e, Packed(FusedSingle, 32, addend, Value.Concat(b, a), mode));
        }

        // Any mode but the usual one takes a service, which has room for two operands. The third waits in a register.
        Value unusual = default;
        e.If(mode.IsNot(0), () =>
        {
            e[fpu.Addend] = addend;
            unusual = e.Call(new Service("a fused multiply-add", MultiplyAddInAnyMode) { IsInvisible = true }, a, b);
        });
        var raised = mode.IsZero.Select(Value.Apply(FusedDoubleRaises, ExceptionBits, addend, a, b), 0);
        return Accrue(e, new(mode.IsZero.Select(Value.Apply(FusedDouble, 64, addend, a, b), unusual), raised));
    }

    /// <summary>Gives N, Z, C and V. With <paramref name="signals"/>, a quiet NaN is invalid too.</summary>
    public Value Compare(IrBuilder e, Value a, Value b, bool signals)
    {
        var how = Flagged(e[fpu.Mode], signals ? ArmHostFloat.Signals : 0);
        var outcome = Packed(a.Width == 32 ? CompareSingle : CompareDouble, 4, a, b, how);
        e[fpu.Accrued] |= outcome.NewExceptions(isInexactIdle: Value.True);
        return outcome.Bits;
    }

    /// <summary>A single as a double, or a double as a single.</summary>
    public Value Convert(IrBuilder e, Value a)
    {
        if (a.Width == 64)
        {
            return Accrue(e, Packed(Narrow, 32, a, 0, e[fpu.Mode]));
        }

        // Widening raises what comparing the operand with itself would.
        Compare(e, a, a, signals: false);
        return Value.Apply(Widen, 64, a, 0, e[fpu.Mode]);
    }

    public Value ToFixed(IrBuilder e, Value a, bool isSigned, int fractionBits, bool truncates)
    {
        var mode = truncates ? e[fpu.Mode] | (long)ArmSoftFloat.TowardZero : e[fpu.Mode];
        var how = Flagged(mode, isSigned ? ArmHostFloat.IsSigned : 0);
        return Accrue(e, Packed(a.Width == 32 ? SingleToFixed : DoubleToFixed, 32, a, fractionBits, how));
    }

    /// <summary>An integer is rounded as fpscr says, and a number with a fraction always to the nearest.</summary>
    public Value FromFixed(IrBuilder e, Value a, bool isSigned, int? fractionBits, int width)
    {
        var extended = isSigned ? a.SignExtend(64) : a.Resize(64);
        return width == 64
            ? Value.Apply(FixedToDouble, 64, extended, fractionBits ?? 0)
            : Accrue(e, Packed(FixedToSingle, 32, extended, fractionBits ?? 0, fractionBits is null ? e[fpu.Mode] : 0));
    }

    private static Intrinsic Of(Func<ulong, ulong, ulong, ulong> function) => Ieee.Of(function);

    private static FloatValue Packed(Intrinsic function, int width, Value a, Value b, Value c) =>
        Ieee.Packed(function, width, a, b, c, ExceptionBits);

    private static Intrinsic FromInteger(Func<ulong, ulong, ulong, ulong> function, int width) =>
        Ieee.InModeZero(function, (host, a, fractionBits) =>
        {
            host.Require(fractionBits.IsZero);
            return host.FromInteger(a, width);
        });

    private static Value? QuickComparison(IShortcutBuilder host, Value a, Value b, Value how)
    {
        host.Require((how & ~(long)ArmHostFloat.Signals).IsZero);
        var order = host.Compare(a, b);
        return Value.Concat(order.IsLess, order.IsEqual, !order.IsLess, Value.False);
    }

    private static Value? QuickTruncation(IShortcutBuilder host, Value a, Value fractionBits, Value how)
    {
        var isSigned = (how & (long)ArmHostFloat.IsSigned).IsNot(0);
        host.Require((how & ~(long)ArmHostFloat.IsSigned).Is((long)ArmSoftFloat.TowardZero));
        host.Require(fractionBits.IsZero & (isSigned | !a.IsNegative));
        return host.Truncate(a);
    }

    private static Value Flagged(Value mode, ulong flags) => mode.Resize(32) | (long)flags;

    private ulong MultiplyAddInAnyMode(IMachineState state, ulong a, ulong b)
    {
        var outcome = ArmSoftFloat.MultiplyAdd(FloatFormat.Double, state[fpu.Addend], a, b, state[fpu.Mode]);
        state[fpu.Accrued] |= (ulong)outcome.Raised;
        return (ulong)outcome.Bits;
    }

    private Value Accrue(IrBuilder e, FloatValue outcome)
    {
        e[fpu.Accrued] |= outcome.NewExceptions(isInexactIdle: e[fpu.Accrued][0]);
        return outcome.Bits;
    }
}
