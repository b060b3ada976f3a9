using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>Multiplication and division, whose times follow the steps of the microcode and so depend on the operands.</summary>
internal sealed class M68000Products(M68000Machine machine) : M68000Table(machine)
{
    private static readonly Intrinsic MultiplyTime = new("the time of a multiplication", MultiplyCycles);
    private static readonly Intrinsic UnsignedDivideTime = new("the time of DIVU", UnsignedDivideCycles);
    private static readonly Intrinsic SignedDivideTime = new("the time of DIVS", SignedDivideCycles);

    public override void Add()
    {
        var source = Source(Size.Word, ModeSet.Data);
        Set.Instruction("MULU", $"{source},{Dn}", $"1100 {Dn} 011 {source}", "Multiplies two unsigned words into a long word.", e =>
        {
            var factor = e[source];
            e[Dn] = Test(e, (e[Dn] & 0xFFFF) * factor.Resize(32));
            Clock(e, Value.Apply(MultiplyTime, 32, factor) + source.Time(e));
        });
        Set.Instruction("MULS", $"{source},{Dn}", $"1100 {Dn} 111 {source}", "Multiplies two signed words into a long word.", e =>
        {
            var factor = e[source];
            e[Dn] = Test(e, e[Dn].Resize(16).SignExtend(32) * factor.SignExtend(32));
            Clock(e, Value.Apply(MultiplyTime, 32, factor ^ (factor << 1)) + source.Time(e));
        });

        const string Leaves = "the quotient goes in its low word and the remainder in its high word.";
        Set.Instruction("DIVU", $"{source},{Dn}", $"1000 {Dn} 011 {source}", $"Divides a register by an unsigned word: {Leaves}", e =>
        {
            var dividend = e[Dn];
            var divisor = Divisor(e, source).Resize(32);
            var quotient = dividend.DivideUnsigned(divisor);
            Finish(e, quotient, dividend - (quotient * divisor), quotient.LessUnsigned(0x10000));
            Clock(e, Value.Apply(UnsignedDivideTime, 32, dividend, divisor));
        });
        Set.Instruction("DIVS", $"{source},{Dn}", $"1000 {Dn} 111 {source}", $"Divides a register by a signed word: {Leaves}", e =>
        {
            var dividend = e[Dn];
            var divisor = Divisor(e, source).SignExtend(32);
            var quotient = dividend.DivideSigned(divisor);
            Finish(e, quotient, dividend - (quotient * divisor), quotient.Resize(16).SignExtend(32).Is(quotient));
            Clock(e, Value.Apply(SignedDivideTime, 32, dividend, divisor));
        });
        MaySay(Size.Word, "MULU", "MULS", "DIVU", "DIVS");
    }

    private static ulong CountOnes(ulong word)
    {
        word -= (word >> 1) & 0x5555;
        word = (word & 0x3333) + ((word >> 2) & 0x3333);
        word = (word + (word >> 4)) & 0x0F0F;
        return (word + (word >> 8)) & 31;
    }

    /// <summary>The time of a multiplication that adds or subtracts once for each bit set in <paramref name="additions"/>.</summary>
    private static ulong MultiplyCycles(ulong additions, ulong unused, ulong alsoUnused) => 38 + (2 * CountOnes(additions));

    // Each of the first 15 quotient bits is quickest when the shift carries out, and slowest when the trial subtraction must be undone.
    private static ulong UnsignedDivideCycles(ulong dividend, ulong divisor, ulong unused)
    {
        if (dividend >> 16 >= divisor)
        {
            return 10;
        }

        var cycles = 76UL;
        var subtrahend = divisor << 16;
        for (var bit = 0; bit < 15; bit++)
        {
            dividend <<= 1;
            var carriesOut = dividend > uint.MaxValue;
            var subtracts = dividend >= subtrahend;
            if (!carriesOut)
            {
                cycles += subtracts ? 2UL : 4UL;
            }

            dividend -= subtracts ? subtrahend : 0;
        }

        return cycles;
    }

    // The chip divides the magnitudes, takes two cycles more for each zero among the first 15 quotient bits, and then mends the signs.
    private static ulong SignedDivideCycles(ulong dividend, ulong divisor, ulong unused)
    {
        var top = (ulong)Math.Abs((long)(int)dividend);
        var bottom = (ulong)Math.Abs((long)(int)divisor);
        var negation = (int)dividend < 0 ? 2UL : 0;
        var overflows = top >> 16 >= bottom;
        if (overflows)
        {
            return 16 + negation;
        }

        var fixedPart = (int)divisor < 0 ? 122 + negation : 120 + (3 * negation);
        return fixedPart + (2 * CountOnes(~(top / bottom) & 0xFFFE));
    }

    private Value Divisor(InstructionBuilder e, EffectiveAddress source)
    {
        var divisor = e[source];
        Clock(e, source.Time(e));
        e[Cpu.C] = 0;
        e.FaultIf(divisor.IsZero, M68000Faults.DivideByZero);
        return divisor;
    }

    /// <summary>Stores the result, or if the quotient does not fit a word, leaves the register alone and sets V.</summary>
    private void Finish(InstructionBuilder e, Value quotient, Value remainder, Value fits)
    {
        var low = quotient.Resize(16);
        e[Cpu.N] = !fits | low.IsNegative;
        e[Cpu.Z] = fits & low.IsZero;
        e[Cpu.V] = !fits;
        e[Dn] = fits.Select((remainder << 16) | low.Resize(32), e[Dn]);
    }
}
