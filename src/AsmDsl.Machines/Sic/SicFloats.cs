using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>A 48-bit floating-point format and the register F. Arithmetic is done on the bits of doubles.</summary>
internal abstract class SicFloats
{
    public static readonly Intrinsic Add = new("ADDF", Sum), Subtract = new("SUBF", Difference), Multiply = new("MULF", Product), Divide = new("DIVF", Quotient);

    private static readonly Intrinsic Less = new("COMPF", IsLess), Float = new("FLOAT", FromWord), Fix = new("FIX", ToWord);

    public static Value IsLess(Value left, Value right) => Value.Apply(Less, 1, left, right);

    public static Value FromWord(Value word) => Value.Apply(Float, 64, word);

    public static Value ToWord(Value number) => Value.Apply(Fix, SicCpu.WordBits, number);

    /// <summary>The 48 bits for a number, cut towards zero; null if it is too large.</summary>
    public abstract ulong? Encode(double number);

    public abstract double Decode(ulong bits);

    /// <summary>The double that 48 bits stand for.</summary>
    public abstract Value Widen(Value bits);

    /// <summary>F as a double.</summary>
    public abstract Value Read(IrBuilder e);

    /// <summary>Puts a double in F.</summary>
    public abstract void Write(IrBuilder e, Value number);

    /// <summary>Puts 48 bits in F as they are.</summary>
    public abstract void Load(IrBuilder e, Value bits);

    protected static double Real(ulong bits) => BitConverter.Int64BitsToDouble((long)bits);

    protected static ulong BitsOf(double number) => (ulong)BitConverter.DoubleToInt64Bits(number);

    private static ulong Sum(ulong a, ulong b, ulong _) => BitsOf(Real(a) + Real(b));

    private static ulong Difference(ulong a, ulong b, ulong _) => BitsOf(Real(a) - Real(b));

    private static ulong Product(ulong a, ulong b, ulong _) => BitsOf(Real(a) * Real(b));

    private static ulong Quotient(ulong a, ulong b, ulong _) => BitsOf(Real(a) / Real(b));

    private static ulong IsLess(ulong a, ulong b, ulong _) => Real(a) < Real(b) ? 1UL : 0;

    private static ulong FromWord(ulong word, ulong _, ulong __) => BitsOf(Bits.SignExtend(word, SicCpu.WordBits));

    // Spelt out, because what a cast does with a number that is too large depends on the runtime.
    private static ulong ToWord(ulong number, ulong _, ulong __) =>
        double.IsNaN(Real(number)) ? 0 : (ulong)(long)Math.Max(int.MinValue, Math.Min(int.MaxValue, Real(number))) & Bits.Mask(SicCpu.WordBits);
}

/// <summary>A sign, 11 bits of exponent e and 36 bits of fraction f, worth f x 2^(e-1024). There is no hidden bit.</summary>
internal sealed class BeckFloats(Register f) : SicFloats
{
    private const int FractionBits = 36, DoubleFractionBits = 52;

    // The exponent of a double that is 2^1023 or more.
    private const int TooLarge = 0x7FE;

    private static readonly Intrinsic Packing = new("a 48-bit float", Pack), Unpacking = new("a 48-bit float", Unpack);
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
        var fraction = ((normal & Bits.Mask(DoubleFractionBits)) | (1UL << DoubleFractionBits)) >> (DoubleFractionBits + 1 - FractionBits);
        return exponent < 0 ? 0 : (number >> 63 << 47) | ((ulong)(exponent & 0x7FF) << FractionBits) | fraction;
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

/// <summary>The top 48 bits of an IEEE double. The processor keeps the other 16 of F in <paramref name="low"/>.</summary>
internal sealed class TruncatedIeeeFloats(Register f, Register low) : SicFloats
{
    public override ulong? Encode(double number) => double.IsInfinity(number) ? null : BitsOf(number) >> low.Width;

    public override double Decode(ulong bits) => Real(bits << low.Width);

    public override Value Widen(Value bits) => bits.Resize(64) << low.Width;

    public override Value Read(IrBuilder e) => Value.Concat(e[f], e[low]);

    public override void Write(IrBuilder e, Value number) => (e[f], e[low]) = (number.Slice(low.Width, f.Width), number.Resize(low.Width));

    public override void Load(IrBuilder e, Value bits) => (e[f], e[low]) = (bits, 0);
}
