using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The registers of a VFP unit with 16 doubles. The singles hold the state: d0 is a view of s1 and s0.</summary>
internal sealed class ArmFpu
{
    public ArmFpu(RegisterFile file)
    {
        S = file.AddNumbered("s", 32, 32, roleOf: _ => RegisterRole.Float);
        D = new Register[S.Length / 2];
        for (var i = 0; i < D.Length; i++)
        {
            D[i] = AddDouble(file, i);
        }

        Single.Add(S);
        Double.Add(D);
        Relation = file.Add("fcc", 4, RegisterRole.Flag);
        Mode = file.Add("fpscr mode", 4, RegisterRole.Hidden);
        Accrued = file.Add("fpscr exceptions", 6, RegisterRole.Hidden);
        Addend = file.Add("addend", 64, RegisterRole.Hidden);
        Fpscr = file.AddView("fpscr", 32, ReadFpscr, WriteFpscr);
    }

    public Register[] S { get; }

    public Register[] D { get; }

    public RegisterClass Single { get; } = new("SingleRegister", "a single register, s0 to s31");

    public RegisterClass Double { get; } = new("DoubleRegister", "a double register, d0 to d15");

    /// <summary>The N, Z, C and V of fpscr, which a comparison sets and vmrs copies to the processor's flags.</summary>
    public Register Relation { get; }

    /// <summary>Bits 25 to 22 of fpscr: default NaN, flush to zero, and the rounding mode.</summary>
    public Register Mode { get; }

    /// <summary>The exceptions so far: <c>FloatExceptions</c>, and above them the bit for an input that was flushed to zero.</summary>
    public Register Accrued { get; }

    /// <summary>Carries an operand from a fused multiply-add to the service that works it out in an unusual mode.</summary>
    public Register Addend { get; }

    public Register Fpscr { get; }

    private Register AddDouble(RegisterFile file, int number)
    {
        var low = S[2 * number];
        var high = S[(2 * number) + 1];
        return file.AddView("d" + Numerals.Decimal(number), 64, e => Value.Concat(e[high], e[low]), Write, RegisterRole.Float);

        void Write(IrBuilder e, Value value)
        {
            e[low] = value.Resize(32);
            e[high] = value.Slice(32, 32);
        }
    }

    private Value ReadFpscr(IrBuilder e)
    {
        var raised = e[Accrued];
        var exceptions = Value.Concat(raised[5], Value.Of(0, 2), raised[0], raised[2], raised[3], raised[1], raised[4]);
        return Value.Concat(e[Relation], Value.Of(0, 2), e[Mode], Value.Of(0, 14), exceptions);
    }

    private void WriteFpscr(IrBuilder e, Value fpscr)
    {
        e[Relation] = fpscr.Slice(28, 4);
        e[Mode] = fpscr.Slice(22, 4);
        e[Accrued] = Value.Concat(fpscr[7], fpscr[0], fpscr[2], fpscr[3], fpscr[1], fpscr[4]);
    }
}
