using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>The top 48 bits of an IEEE double. The processor keeps the other 16 of F in <paramref name="low"/>.</summary>
internal sealed class TruncatedIeeeFloats(Register f, Register low) : SicFloats
{
    public override ulong? Encode(double number) => double.IsInfinity(number) ? null : BitsOf(number) >> low.Width;

    public override double Decode(ulong bits) => Real(bits << low.Width);

    public override Value Widen(Value bits) => bits.Resize(64) << low.Width;

    public override Value Read(IrBuilder e) => Value.Concat(e[f], e[low]);

    public override void Write(IrBuilder e, Value number)
    {
        e[f] = number.Slice(low.Width, f.Width);
        e[low] = number.Resize(low.Width);
    }

    public override void Load(IrBuilder e, Value bits)
    {
        e[f] = bits;
        e[low] = 0;
    }
}
