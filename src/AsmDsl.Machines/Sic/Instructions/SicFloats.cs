using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>A 48-bit floating-point format and the register F. Arithmetic is done on the bits of doubles.</summary>
internal abstract class SicFloats
{
    public static readonly Intrinsic Add = new("ADDF", Sum);
    public static readonly Intrinsic Subtract = new("SUBF", Difference);
    public static readonly Intrinsic Multiply = new("MULF", Product);
    public static readonly Intrinsic Divide = new("DIVF", Quotient);

    private static readonly Intrinsic Less = new("COMPF", IsLess);
    private static readonly Intrinsic Float = new("FLOAT", FromWord);
    private static readonly Intrinsic Fix = new("FIX", ToWord);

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
    private static ulong ToWord(ulong number, ulong _, ulong __)
    {
        if (double.IsNaN(Real(number)))
        {
            return 0;
        }

        var clamped = Math.Max(int.MinValue, Math.Min(int.MaxValue, Real(number)));
        return (ulong)(long)clamped & Bits.Mask(SicCpu.WordBits);
    }
}
