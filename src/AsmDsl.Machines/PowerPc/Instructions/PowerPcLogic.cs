using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Logic, shifts and rotates. Their destination comes first in source, and second in the bits.</summary>
internal sealed class PowerPcLogic(PowerPcMachine machine) : PowerPcTable(machine)
{
    private RegisterOperand Result => Operands.Result;

    public override void Add()
    {
        Binary("and", 28, "Takes the bitwise and.", (_, a, b) => a & b);
        Binary("andc", 60, "Clears the bits that rb has set.", (_, a, b) => a & ~b);
        Binary("or", 444, "Takes the bitwise or.", (e, a, b) => e.IndexOf(Rs) == e.IndexOf(Rb) ? a : a | b);
        Binary("orc", 412, "Sets the bits that rb has clear.", (_, a, b) => a | ~b);
        Binary("xor", 316, "Takes the bitwise exclusive or.", (_, a, b) => a ^ b);
        Binary("nand", 476, "Takes the complement of the and.", (_, a, b) => ~(a & b));
        Binary("nor", 124, "Takes the complement of the or.", (_, a, b) => ~(a | b));
        Binary("eqv", 284, "Takes the complement of the exclusive or.", (_, a, b) => ~(a ^ b));
        Binary("slw", 24, "Shifts left, by the low six bits of rb.", (_, a, b) => a << (b & 63));
        Binary("srw", 536, "Shifts right by the low six bits of rb, bringing in zeros.", (_, a, b) => a >>> (b & 63));
        Binary("sraw", 792, "Shifts right, keeping the sign. Sets the carry if a negative number loses a one.", (e, a, b) =>
            ShiftSigned(e, a, b & 63));

        Unary("extsb", 954, "Extends the sign of the low byte.", a => a.Resize(8).SignExtend(32));
        Unary("extsh", 922, "Extends the sign of the low halfword.", a => a.Resize(16).SignExtend(32));
        Unary("cntlzw", 26, "Counts the zeros above the highest one.", Idioms.LeadingZeros);

        WithConstant("ori", 24, "Sets bits of the low half.", (a, value) => a | value);
        WithConstant("oris", 25, "Sets bits of the high half.", (a, value) => a | (value << 16));
        WithConstant("xori", 26, "Flips bits of the low half.", (a, value) => a ^ value);
        WithConstant("xoris", 27, "Flips bits of the high half.", (a, value) => a ^ (value << 16));
        Dotted(WithConstant("andi.", 28, "Keeps only some bits of the low half." + DotSummary, (a, value) => a & value));
        Dotted(WithConstant("andis.", 29, "Keeps only some bits of the high half." + DotSummary, (a, value) => a & (value << 16)));

        Set.Alias("nop", "", $"{24:6} {0:26}", "Does nothing.").Preferred();
        Set.Alias("xnop", "", $"{26:6} {0:26}", "Does nothing.").TextOnly();
        PreferredPair("mr", $"{Result}, {Rs}", rc => $"011111 {Rs} {Result} {Rs} {444:10} {rc:1}", "Copies a register.");
        PreferredPair("not", $"{Result}, {Rs}", rc => $"011111 {Rs} {Result} {Rs} {124:10} {rc:1}", "Flips every bit.");

        AddRotates();
        AddRotateMnemonics();
    }

    /// <summary>Most masks keep only what a plain shift would give, and then the other half of the rotation is left out.</summary>
    private static Value RotateAndMask(Value word, Value count, uint mask)
    {
        if (!count.IsConstant)
        {
            return ((word << count) | (word >>> (32 - count))) & mask;
        }

        var shifted = uint.MaxValue << (int)count.Constant;
        if ((mask & ~shifted) == 0)
        {
            return mask == shifted ? word << count : (word << count) & mask;
        }

        var wrapped = word >>> (32 - count);
        return mask == ~shifted ? wrapped : ((mask & shifted) == 0 ? wrapped : (word << count) | wrapped) & mask;
    }

    private Value ShiftSigned(IrBuilder e, Value word, Value count)
    {
        var lost = word & ~(Value.Of(uint.MaxValue, 32) << count);
        e[Cpu.Ca] = word.IsNegative & lost.IsNot(0);
        return word >> count;
    }

    private void AddRotates()
    {
        var sh = Field("sh", 5, "shift count");
        var mb = Field("mb", 5, "first bit of the mask");
        var me = Field("me", 5, "last bit of the mask");
        var mask = new RotateMask();
        Pair("srawi", $"{Result}, {Rs}, {sh}", rc => $"011111 {Rs} {Result} {sh} {824:10} {rc:1}",
            "Shifts right by a constant, keeping the sign. Sets the carry if a negative number loses a one.", e =>
            ShiftSigned(e, e[Rs], e[sh]));

        Rotate("rlwinm", 21, sh, "Rotates left by a constant, and keeps the bits of a mask.", (e, kept) =>
            RotateAndMask(e[Rs], e[sh], kept));
        Rotate("rlwnm", 23, Rb, "Rotates left by rb, and keeps the bits of a mask.", (e, kept) => RotateAndMask(e[Rs], e[Rb] & 31, kept));
        Rotate("rlwimi", 20, sh, "Rotates left by a constant, and inserts the bits of a mask into ra.", (e, kept) =>
            (e[Result] & ~kept) | RotateAndMask(e[Rs], e[sh], kept));

        void Rotate(string mnemonic, int opcode, Operand count, string summary, Func<InstructionBuilder, uint, Value> compute)
        {
            Pair(mnemonic, $"{Result}, {Rs}, {count}, {mb}, {me}", rc => $"{opcode:6} {Rs} {Result} {count} {mb} {me} {rc:1}", summary, e =>
                compute(e, RotateMask.Of((int)e.NumberOf(mb), (int)e.NumberOf(me))));
            AliasPair(mnemonic, $"{Result}, {Rs}, {count}, {mask}", rc => $"{opcode:6} {Rs} {Result} {count} {mask} {rc:1}", summary);
        }
    }

    // Each gives the SH, MB and ME that it stands for.
    private void AddRotateMnemonics()
    {
        ByCount("slwi", "Shifts left by a constant.", n => (n, 0, 31 - n));
        ByCount("srwi", "Shifts right by a constant, bringing in zeros.", n => (32 - n, n, 31));
        ByCount("rotlwi", "Rotates left by a constant.", n => (n, 0, 31));
        ByCount("rotrwi", "Rotates right by a constant.", n => (32 - n, 0, 31));
        ByCount("clrlwi", "Clears the highest n bits.", n => (0, n, 31));
        ByCount("clrrwi", "Clears the lowest n bits.", n => (0, 0, 31 - n));
        PreferredPair("rotlw", $"{Result}, {Rs}, {Rb}", rc => $"{23:6} {Rs} {Result} {Rb} 00000 11111 {rc:1}", "Rotates left by rb.");

        var n = ValueOperand.Any("n", "the number of bits");
        var b = ValueOperand.Any("b", "a bit, counted from the highest");
        ByField("extlwi", "rlwinm", n, b, "Takes the n bits from bit b, to the high end.", (n, b) => (b, 0, n - 1));
        ByField("extrwi", "rlwinm", n, b, "Takes the n bits from bit b, to the low end.", (n, b) => (b + n, 32 - n, 31));
        ByField("inslwi", "rlwimi", n, b, "Puts the highest n bits of rs in ra, from bit b.", (n, b) => (32 - b, b, b + n - 1));
        ByField("insrwi", "rlwimi", n, b, "Puts the lowest n bits of rs in ra, from bit b.", (n, b) => (32 - b - n, b, b + n - 1));
        ByField("clrlslwi", "rlwinm", b, n, "Clears the highest b bits, and shifts left by n.", (b, n) => (n, b - n, 31 - n));
    }

    private void ByCount(string mnemonic, string summary, Func<int, (int, int, int)> fieldsOf)
    {
        var n = new RotateCount(Cpu, fieldsOf);
        PreferredPair(mnemonic, $"{Result}, {Rs}, {n}", rc => $"{21:6} {Rs} {Result} {n} {rc:1}", summary);
    }

    private void ByField(string mnemonic, string rotate, Operand first, Operand second, string summary, Func<int, int, (int, int, int)> of)
    {
        Set.Synthetic(mnemonic, $"{Result}, {Rs}, {first}, {second}", summary, (layout, s) => Expand(layout, s, rotate));
        Dotted(Set.Synthetic(mnemonic + ".", $"{Result}, {Rs}, {first}, {second}", summary + DotSummary, (layout, s) =>
            Expand(layout, s, rotate + ".")));

        void Expand(Layout layout, Statement s, string real)
        {
            var (shift, begin, end) = of(
                (int)(layout.Constant(s[first], 0, first.Name == "n" ? 32 : 31, first.Name) ?? 1),
                (int)(layout.Constant(s[second], 0, 31, second.Name) ?? 0));
            layout.Add(new Statement(Set.Find(real)![0], [s[Result], s[Rs], Number(shift), Number(begin), Number(end)], s.Span));

            Argument Number(int field) => new(new NumberExpr(field & 31), s.Span);
        }
    }

    private void Binary(string mnemonic, int xo, string summary, Func<InstructionBuilder, Value, Value, Value> compute) =>
        Pair(mnemonic, $"{Result}, {Rs}, {Rb}", rc => $"011111 {Rs} {Result} {Rb} {xo:10} {rc:1}", summary, e => compute(e, e[Rs], e[Rb]));

    private void Unary(string mnemonic, int xo, string summary, Func<Value, Value> compute) =>
        Pair(mnemonic, $"{Result}, {Rs}", rc => $"011111 {Rs} {Result} 00000 {xo:10} {rc:1}", summary, e => compute(e[Rs]));

    private Form WithConstant(string mnemonic, int opcode, string summary, Func<Value, Value, Value> compute)
    {
        var value = Operands.Unsigned;
        var records = mnemonic is [.., '.'];
        return Set.Instruction(mnemonic, $"{Result}, {Rs}, {value}", $"{opcode:6} {Rs} {Result} {value}", summary, e =>
        {
            // A nop does not read r0.
            if (!records && e.NumberOf(value) == 0 && e.IndexOf(Result) == e.IndexOf(Rs))
            {
                return;
            }

            e[Result] = compute(e[Rs], e[value]);
            if (records)
            {
                Record(e, e[Result]);
            }
        });
    }
}
