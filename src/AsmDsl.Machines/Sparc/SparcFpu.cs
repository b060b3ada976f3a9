using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>The registers of a SPARC V8 floating-point unit. Its traps are precise, so it has no queue.</summary>
internal sealed class SparcFpu
{
    public SparcFpu(RegisterFile file)
    {
        F = file.AddNumbered("%f", 32, 32, roleOf: _ => RegisterRole.Float);
        Float.Add(F);
        Fcc = file.Add("fcc", 2, RegisterRole.Flag);
        Rounding = file.Add("RD", 2, RegisterRole.Hidden);
        TrapMask = file.Add("TEM", 5, RegisterRole.Hidden);
        TrapType = file.Add("ftt", 3, RegisterRole.Hidden);
        Accrued = file.Add("aexc", 5, RegisterRole.Hidden);
        Current = file.AddSeldomRead("cexc", 5);
        Fsr = file.AddView("%fsr", 32, ReadFsr, WriteFsr);
    }

    public Register[] F { get; }

    public RegisterClass Float { get; } = new("FloatRegister", "a floating-point register");

    /// <summary>The <see cref="FloatRelation"/> that the last comparison found.</summary>
    public Register Fcc { get; }

    public Register Rounding { get; }

    public Register TrapMask { get; }

    public Register TrapType { get; }

    public Register Accrued { get; }

    public Register Current { get; }

    public Register Fsr { get; }

    /// <summary>The single in a register, or the double in it and the next.</summary>
    public Value Read(IrBuilder e, int first, int words) => words == 1 ? e[F[first]] : Value.Concat(e[F[first]], e[F[first + 1]]);

    public void Write(IrBuilder e, int first, Value value)
    {
        e[F[first]] = value.Slice(value.Width - 32, 32);
        if (value.Width == 64)
        {
            e[F[first + 1]] = value.Resize(32);
        }
    }

    /// <summary>Records the exceptions of an operation. One that is enabled traps, and then does not accrue.</summary>
    public void Raise(IrBuilder e, FloatValue result) =>
        Raise(e, result.Raised, result.NewExceptions((e[Accrued] & ~e[TrapMask])[0]));

    /// <summary>The same, given the exceptions, and those of them that may trap or accrue.</summary>
    public void Raise(IrBuilder e, Value exceptions, Value news)
    {
        var enabled = news & e[TrapMask];
        e[Current] = exceptions;
        e[TrapType] = enabled.IsNot(0).Resize(3);
        e.FaultIf(enabled.IsNot(0), SparcFaults.FloatException, enabled);
        e[Accrued] |= news;
    }

    private Value ReadFsr(IrBuilder e) =>
        Value.Concat(e[Rounding], Value.Of(0, 2), e[TrapMask], Value.Of(0, 6), e[TrapType], Value.Of(0, 2), e[Fcc], e[Accrued], e[Current]);

    private void WriteFsr(IrBuilder e, Value fsr)
    {
        e[Rounding] = fsr.Slice(30, 2);
        e[TrapMask] = fsr.Slice(23, 5);
        e[Fcc] = fsr.Slice(10, 2);
        e[Accrued] = fsr.Slice(5, 5);
        e[Current] = fsr.Resize(5);
    }
}
