using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>A sign, 11 bits of exponent e and 36 bits of fraction f, worth f x 2^(e-1024). There is no hidden bit.</summary>
internal sealed class BeckFloats(Register f) : SicFloats
{
    private const int FractionBits = 36;
    private const int DoubleFractionBits = 52;

    // The exponent of a double that is 2^1023 or more.
    private const int TooLarge = 0x7FE;

    private static readonly Intrinsic Packing = new("a 48-bit float", Pack);
    private static readonly Intrinsic Unpacking = new("a 48-bit float", Unpack);
    private static readonly FaultSite Overflow = new(FaultKind.FloatingPoint, _ => "the result is too large for the 11-bit exponent");

    public override ulong? Encode(double number) => ExponentOf(BitsOf(number)) < TooLarge ? Pack(BitsOf(number), 0, 0) : null;

    public override double Decode(ulong bits) => Real(Unpack(bits, 0, 0));

    public override Value Widen(Value bits) => Value.Apply(Unpacking, 64, bits);

    public override Value Read(IrBuilder e) => Widen(e[f]);

    public override void Write(IrBuilder e, Value number)
    {
        e.FaultIf(!number.Slice(DoubleFractionBits, 11).LessUnsigned(TooLarge), Overflow);
        e[f] = Value.Apply(Packing, f.Width, number);
    }

    public override void Load(IrBuilder e, Value bits) => e[f] = bits;

    private static int ExponentOf(ulong number) => (int)(number >> DoubleFractionBits) & 0x7FF;

    private static ulong Pack(ulong number, ulong _, ulong __)
    {
        // The least exponents here are those of subnormal doubles, which a scaling makes normal.
        const int Scale = 8;
        var isTiny = ExponentOf(number) == 0;
        var normal = isTiny ? BitsOf(Real(number) * (1 << Scale)) : number;
        var exponent = ExponentOf(normal) + 2 - (isTiny ? Scale : 0);
        var significand = (normal & Bits.Mask(DoubleFractionBits)) | (1UL << DoubleFractionBits);
        var fraction = significand >> (DoubleFractionBits + 1 - FractionBits);
        var sign = number >> 63;
        return exponent < 0 ? 0 : (sign << 47) | ((ulong)(exponent & 0x7FF) << FractionBits) | fraction;
    }

    private static ulong Unpack(ulong bits, ulong _, ulong __)
    {
        // The power of two comes in halves, since the least are not normal doubles.
        var exponent = (int)((bits >> FractionBits) & 0x7FF) - 1024 - FractionBits;
        var magnitude = (bits & Bits.Mask(FractionBits)) * PowerOfTwo(exponent / 2) * PowerOfTwo(exponent - (exponent / 2));
        return BitsOf(magnitude) | (((bits >> 47) & 1) << 63);
    }

    private static double PowerOfTwo(int exponent) => Real((ulong)(exponent + 1023) << DoubleFractionBits);
}
