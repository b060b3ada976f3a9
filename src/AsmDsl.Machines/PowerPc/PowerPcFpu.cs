using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The floating-point registers, which hold singles as doubles too, and FPSCR.</summary>
/// <remarks>FPSCR is a view of the parts that change at different times. Its two summary bits are worked out when it is read.</remarks>
internal sealed class PowerPcFpu
{
    private const int AnyException = 31;

    public PowerPcFpu(RegisterFile file)
    {
        F = file.AddNumbered("f", 32, 64, roleOf: _ => RegisterRole.Float);
        Sticky = file.Add("exceptions", 32, RegisterRole.Hidden);
        Rounded = file.AddSeldomRead("FR and FI", 2);
        Descriptor = file.AddSeldomRead("FPRF C", 1);
        Order = file.AddSeldomRead("FPCC", 4);
        Control = file.Add("enables and rounding", 8, RegisterRole.Hidden);
        Fpscr = file.AddView("fpscr", 32, Read, Write);
    }

    public Register[] F { get; }

    /// <summary>The <see cref="FloatStatus"/> bits that have been raised, and FX.</summary>
    public Register Sticky { get; }

    /// <summary>FR, which arithmetic only clears here, and FI, which says whether the last result was inexact.</summary>
    public Register Rounded { get; }

    /// <summary>The top bit of the class of the last result.</summary>
    public Register Descriptor { get; }

    /// <summary>The low four bits of that class, which a comparison sets too.</summary>
    public Register Order { get; }

    /// <summary>The five enables, NI and the rounding mode. It is zero in nearly every program.</summary>
    public Register Control { get; }

    public Register Fpscr { get; }

    /// <summary>Records some <see cref="FloatStatus"/> bits. One that is new sets FX.</summary>
    public void Raise(IrBuilder e, Value raised)
    {
        var old = e[Sticky];
        var isNew = (raised & ~old).IsNot(0);
        e[Sticky] = old | raised | (isNew.Resize(32) << AnyException);
    }

    public void SetClass(IrBuilder e, Value bits)
    {
        e[Descriptor] = bits[4];
        e[Order] = bits.Resize(4);
    }

    private Value Read(IrBuilder e)
    {
        var sticky = e[Sticky];
        var isInvalid = (sticky & (long)FloatStatus.Invalid).IsNot(0);
        var isEnabled = (Value.Concat(isInvalid, sticky.Slice(25, 4)) & e[Control].Slice(3, 5)).IsNot(0);
        var ofLastResult = Value.Concat(e[Rounded], e[Descriptor], e[Order]);
        var rest = Value.Concat(Value.False, isEnabled, isInvalid, Value.Of(0, 10), ofLastResult, Value.Of(0, 4), e[Control]);
        return sticky | rest;
    }

    private void Write(IrBuilder e, Value fpscr)
    {
        e[Sticky] = fpscr & ((long)FloatStatus.All | (1L << AnyException));
        e[Rounded] = fpscr.Slice(17, 2);
        SetClass(e, fpscr.Slice(12, 5));
        e[Control] = fpscr.Resize(8);
    }
}
