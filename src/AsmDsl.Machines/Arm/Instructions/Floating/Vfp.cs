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
    private static readonly Intrinsic[] Singles =
    [
        Of(ArmHostFloat.AddSingle), Of(ArmHostFloat.SubtractSingle), Of(ArmHostFloat.MultiplySingle),
        Of(ArmHostFloat.DivideSingle), Of(ArmHostFloat.RootSingle),
    ];

    private static readonly Intrinsic[] Doubles =
    [
        Of(ArmHostFloat.AddDouble), Of(ArmHostFloat.SubtractDouble), Of(ArmHostFloat.MultiplyDouble),
        Of(ArmHostFloat.DivideDouble), Of(ArmHostFloat.RootDouble),
    ];

    private static readonly Intrinsic[] DoublesRaise =
    [
        Of(ArmHostFloat.AddDoubleRaises), Of(ArmHostFloat.SubtractDoubleRaises), Of(ArmHostFloat.MultiplyDoubleRaises),
        Of(ArmHostFloat.DivideDoubleRaises), Of(ArmHostFloat.RootDoubleRaises),
    ];

    private static readonly Intrinsic FusedSingle = Of(ArmFusedFloat.Single);
    private static readonly Intrinsic FusedDouble = Of(ArmFusedFloat.Double);
    private static readonly Intrinsic FusedDoubleRaises = Of(ArmFusedFloat.DoubleRaises);
    private static readonly Intrinsic CompareSingle = Of(ArmHostFloat.CompareSingle);
    private static readonly Intrinsic CompareDouble = Of(ArmHostFloat.CompareDouble);
    private static readonly Intrinsic Widen = Of(ArmHostFloat.Widen);
    private static readonly Intrinsic Narrow = Of(ArmHostFloat.Narrow);
    private static readonly Intrinsic SingleToFixed = Of(ArmHostFloat.SingleToFixed);
    private static readonly Intrinsic DoubleToFixed = Of(ArmHostFloat.DoubleToFixed);
    private static readonly Intrinsic FixedToSingle = Of(ArmHostFloat.FixedToSingle);
    private static readonly Intrinsic FixedToDouble = Of(ArmHostFloat.FixedToDouble);

    public static Value Negate(Value a) => a ^ (1L << (a.Width - 1));

    public static Value Absolute(Value a) => a & ~(1L << (a.Width - 1));

    public Value Apply(IrBuilder e, FloatOperation operation, Value a, Value b)
    {
        var mode = e[fpu.Mode];
        if (a.Width == 32)
        {
            return Unpack(e, Value.Apply(Singles[(int)operation], 64, a, b, mode));
        }

        e[fpu.Accrued] |= Value.Apply(DoublesRaise[(int)operation], ExceptionBits, a, b, mode);
        return Value.Apply(Doubles[(int)operation], 64, a, b, mode);
    }

    /// <summary>The addend plus the product of two factors, rounded once.</summary>
    public Value MultiplyAdd(IrBuilder e, Value addend, Value a, Value b)
    {
        var mode = e[fpu.Mode];
        if (a.Width == 32)
        {
            return Unpack(e, Value.Apply(FusedSingle, 64, addend, Value.Concat(b, a), mode));
        }

        // Any mode but the usual one takes a service, which has room for two operands. The third waits in a register.
        Value unusual = default;
        e.If(mode.IsNot(0), () =>
        {
            e[fpu.Addend] = addend;
            unusual = e.Call(new Service("a fused multiply-add", MultiplyAddInAnyMode) { IsInvisible = true }, a, b);
        });
        e[fpu.Accrued] |= mode.IsZero.Select(Value.Apply(FusedDoubleRaises, ExceptionBits, addend, a, b), 0);
        return mode.IsZero.Select(Value.Apply(FusedDouble, 64, addend, a, b), unusual);
    }

    /// <summary>Gives N, Z, C and V. With <paramref name="signals"/>, a quiet NaN is invalid too.</summary>
    public Value Compare(IrBuilder e, Value a, Value b, bool signals)
    {
        var how = Flagged(e[fpu.Mode], signals ? ArmHostFloat.Signals : 0);
        return Unpack(e, Value.Apply(a.Width == 32 ? CompareSingle : CompareDouble, 64, a, b, how)).Resize(4);
    }

    /// <summary>A single as a double, or a double as a single.</summary>
    public Value Convert(IrBuilder e, Value a)
    {
        if (a.Width == 64)
        {
            return Unpack(e, Value.Apply(Narrow, 64, a, 0, e[fpu.Mode]));
        }

        // Widening raises what comparing the operand with itself would.
        Compare(e, a, a, signals: false);
        return Value.Apply(Widen, 64, a, 0, e[fpu.Mode]);
    }

    public Value ToFixed(IrBuilder e, Value a, bool isSigned, int fractionBits, bool truncates)
    {
        var mode = truncates ? e[fpu.Mode] | (long)ArmSoftFloat.TowardZero : e[fpu.Mode];
        var how = Flagged(mode, isSigned ? ArmHostFloat.IsSigned : 0);
        return Unpack(e, Value.Apply(a.Width == 32 ? SingleToFixed : DoubleToFixed, 64, a, fractionBits, how));
    }

    /// <summary>An integer is rounded as fpscr says, and a number with a fraction always to the nearest.</summary>
    public Value FromFixed(IrBuilder e, Value a, bool isSigned, int? fractionBits, int width)
    {
        var extended = isSigned ? a.SignExtend(64) : a.Resize(64);
        return width == 64
            ? Value.Apply(FixedToDouble, 64, extended, fractionBits ?? 0)
            : Unpack(e, Value.Apply(FixedToSingle, 64, extended, fractionBits ?? 0, fractionBits is null ? e[fpu.Mode] : 0));
    }

    private static Intrinsic Of(Func<ulong, ulong, ulong, ulong> function) => new("floating-point arithmetic", function);

    private static Value Flagged(Value mode, ulong flags) => mode.Resize(32) | (long)flags;

    private ulong MultiplyAddInAnyMode(IMachineState state, ulong a, ulong b)
    {
        var outcome = ArmSoftFloat.MultiplyAdd(FloatFormat.Double, state[fpu.Addend], a, b, state[fpu.Mode]);
        state[fpu.Accrued] |= (ulong)outcome.Raised;
        return (ulong)outcome.Bits;
    }

    private Value Unpack(IrBuilder e, Value packed)
    {
        e[fpu.Accrued] |= packed.Slice(32, ExceptionBits);
        return packed.Resize(32);
    }
}
