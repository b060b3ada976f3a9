using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Writes the IR of a floating-point operation, and of what it does to FPSCR.</summary>
/// <remarks>
/// An intrinsic has three operands, which leaves a multiply-add no room for a rounding mode. So the intrinsics serve while
/// <see cref="PowerPcFpu.Control"/> is zero, and services serve otherwise. Compiled code tests that once, and keeps only the intrinsics.
/// </remarks>
internal sealed class FloatUnit(PowerPcFpu fpu)
{
    private const int InexactBit = 25;

    private static readonly Intrinsic Result = Of(QuickFloat.Result) with { Shortcut = FloatShortcuts.Result };
    private static readonly Intrinsic Fused = Of(QuickFloat.MultiplyAdd) with { Shortcut = FloatShortcuts.MultiplyAdd };
    private static readonly Intrinsic SingleFused = Of(QuickFloat.SingleMultiplyAdd) with { Shortcut = FloatShortcuts.SingleMultiplyAdd };
    private static readonly Intrinsic Widened = Of(FloatBits.Widen) with { Shortcut = (host, a, _, _) => host.Convert(a) };
    private static readonly Intrinsic Narrowed =
        Of(FloatBits.Narrow) with { Shortcut = (host, a, _, _) => FloatShortcuts.AsSingle(host, a) };

    private static readonly Intrinsic Raised = Of(QuickFloat.Raised), FusedRaised = Of(QuickFloat.MultiplyAddRaised);
    private static readonly Intrinsic SingleFusedRaised = Of(QuickFloat.SingleMultiplyAddRaised);
    private static readonly Intrinsic ClassOf = Of(FloatBits.ClassOf), Negated = Of(FloatBits.Negate);

    public static Value Widen(Value single) => Value.Apply(Widened, 64, single);

    public static Value Narrow(Value bits) => Value.Apply(Narrowed, 32, bits);

    public static Value Negate(Value bits) => Value.Apply(Negated, 64, bits);

    /// <summary>Whether a number is zero or more, which a NaN is not.</summary>
    public static Value IsAtLeastZero(Value bits) =>
        (Value.Apply(Result, 4, bits, Value.Of(0, 64), (long)FloatTask.CompareUnordered) & 0b0110).IsNot(0);

    /// <summary>Gives the result of a task, and records its exceptions. Only a multiply-add has <paramref name="c"/>.</summary>
    public Value Perform(IrBuilder e, FloatTask task, bool isSingle, Value a, Value b, Register? c = null)
    {
        var third = c is null ? (long)task + (isSingle ? (long)QuickFloat.Single : 0) : e[c];
        var (result, raised) = (c, isSingle) switch
        {
            (null, _) => (Result, Raised),
            (_, true) => (SingleFused, SingleFusedRaised),
            _ => (Fused, FusedRaised),
        };

        var isUnusual = e[fpu.Control].IsNot(0);
        Value exactBits = default, exactStatus = default;
        e.If(isUnusual, () =>
        {
            exactBits = e.Call(ServiceFor(task, isSingle, c, outcome => outcome.Bits), a, b);
            exactStatus = e.Call(ServiceFor(task, isSingle, c, outcome => (ulong)outcome.Raised), a, b, resultWidth: 32);
        });

        var status = isUnusual.Select(exactStatus, Value.Apply(raised, 32, a, b, third));
        var outcome = new FloatValue(isUnusual.Select(exactBits, Value.Apply(result, 64, a, b, third)), status);
        var rounds = task < FloatTask.CompareUnordered;
        fpu.Raise(e, outcome.NewExceptions(isInexactIdle: rounds ? e[fpu.Sticky][InexactBit] : Value.True));
        if (rounds)
        {
            e[fpu.Rounded] = status[InexactBit].Resize(2);
        }

        return outcome.Bits;
    }

    /// <summary>Records the class of a result.</summary>
    public void Classify(IrBuilder e, Value result, bool isSingle) => fpu.SetClass(e, Value.Apply(ClassOf, 5, result, isSingle ? 1 : 0));

    private static Intrinsic Of(Func<ulong, ulong, ulong, ulong> function) => Ieee.Of(function);

    /// <summary>The exceptions that the five enables of FPSCR stand for.</summary>
    private static FloatStatus EnabledBy(ulong control)
    {
        var others = (FloatStatus)(((control >> 3) & 0b1111) << InexactBit);
        return (control & 0x80) == 0 ? others : others | FloatStatus.Invalid;
    }

    private Service ServiceFor(FloatTask task, bool isSingle, Register? c, Func<(ulong Bits, FloatStatus Raised), ulong> choose)
    {
        return new Service("floating-point arithmetic", Run) { IsInvisible = true };

        ulong Run(IMachineState state, ulong a, ulong b)
        {
            var control = state[fpu.Control];
            var outcome = ExactFloat.Apply(task, isSingle, a, b, c is null ? 0 : state[c], (Rounding)(control & 3));
            var enabled = outcome.Raised & EnabledBy(control);
            return enabled == FloatStatus.None
                ? choose(outcome)
                : throw new MachineFault(FaultKind.FloatingPoint, $"a floating-point exception that fpscr enables was raised: {enabled}");
        }
    }
}
