using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>Extending, reversing, counting, saturating, and fields of bits.</summary>
internal sealed class ArmBitOperations(ArmMachine machine, ArmOperands operands) : ArmTable(machine, operands)
{
    private readonly ArmRegisterOperand rd = new("rd", machine.Cpu, "the destination register");
    private readonly ArmRegisterOperand rn = new("rn", machine.Cpu, "the first source register");
    private readonly ArmRegisterOperand rm = new("rm", machine.Cpu, "the source register");
    private readonly ImmediateOperand lsb = new("lsb", 0, 0, 31, "the lowest bit of the field");
    private readonly ImmediateOperand width = new("width", 0, 1, 32, "the number of bits in the field");

    public override void Add()
    {
        Unary("clz", "0001 0110", "0001", "Counts the zeros above the highest set bit.", Idioms.LeadingZeros);
        Unary("rev", "0110 1011", "0011", "Reverses the bytes of a word.", ReverseBytes);
        Unary("rev16", "0110 1011", "1011", "Reverses the bytes of each halfword.", x => Exchange(x, 8));
        Unary("revsh", "0110 1111", "1011", "Reverses the low two bytes, and extends the sign.", x =>
            Exchange(x, 8).Resize(16).SignExtend(32));
        Unary("rbit", "0110 1111", "0011", "Reverses the bits of a word.", x => ReverseBytes(Exchange(Exchange(Exchange(x, 1), 2), 4)));

        Extend("sxt", "b", 0b010, "the low byte of a register with its sign extended", x => x.Resize(8).SignExtend(32));
        Extend("sxt", "h", 0b011, "the low half of a register with its sign extended", x => x.Resize(16).SignExtend(32));
        Extend("uxt", "b", 0b110, "the low byte of a register", x => x & byte.MaxValue);
        Extend("uxt", "h", 0b111, "the low half of a register", x => x & ushort.MaxValue);

        Extract("sbfx", u: 0, "Copies a field of bits, and extends its sign.", (x, above, bits) => (x << above) >> (32 - bits));
        Extract("ubfx", u: 1, "Copies a field of bits, with zeros above it.", (x, above, bits) => (x << above) >>> (32 - bits));
        AddInsertions();

        Saturate("ssat", u: 0, "signed");
        Saturate("usat", u: 1, "unsigned");
    }

    /// <summary>Exchanges each group of some bits with its neighbour.</summary>
    private static Value Exchange(Value x, int bits)
    {
        long lower = uint.MaxValue / ((1u << bits) + 1);
        return ((x >>> bits) & lower) | ((x & lower) << bits);
    }

    private static Value ReverseBytes(Value x) => Exchange(Exchange(x, 8), 16);

    private static string FormatField(int lowest, int bits) => FormattableString.Invariant($"#{lowest}, #{bits}");

    private void Unary(string mnemonic, string high, string low, string summary, Func<Value, Value> operation) =>
        Instruction(mnemonic, $"{rd}, {rm}", $"{Cond} {high} 1111 {rd} 1111 {low} {rm}", summary, e => e[rd] = operation(e[rm]));

    private void Extend(string stem, string size, int opcode, string what, Func<Value, Value> extend)
    {
        var rotation = new MappedOperand("count", 2, 0, 24, "rotation, a multiple of 8", bits => 8 * bits);
        Mode[] modes =
        [
            Operands.Register(rm, $"00 {rm}"),
            new("Ror", $"{rm}, ror {rotation}", $"{rotation} {rm}", "a register rotated right", e => ArmShift.Rotate(e[rm], e[rotation])),
        ];
        var source = new ModeOperand("operand", 6, ArmOperands.Table(modes), "a register, which may be rotated by whole bytes");
        Instruction(stem + size, $"{rd}, {source}", $"{Cond} 01101 {opcode:3} 1111 {rd} {source:5-4} -- 0111 {source:3-0}",
            $"Copies {what}.", e => e[rd] = extend(e[source]));
        Instruction($"{stem}a{size}", $"{rd}, {rn}, {source}", $"{Cond} 01101 {opcode:3} {rn} {rd} {source:5-4} -- 0111 {source:3-0}",
            $"Adds {what} to another.", e => e[rd] = e[rn] + extend(e[source]));
    }

    private void Extract(string mnemonic, int u, string summary, Func<Value, int, int, Value> extract)
    {
        // The width less one, and then the lowest bit.
        var field = new PackedOperand("lsb, width", 10, "a field of bits", bits =>
            (bits >> 5) + (bits & 31) < 32 ? FormatField(bits & 31, (bits >> 5) + 1) : null);
        var real = Instruction(mnemonic, $"{rd}, {rm}, {field}",
            $"{Cond} 01111 {u:1} 1 {field:9-5} {rd} {field:4-0} 101 {rm}", summary, e =>
        {
            var bits = (int)(e.NumberOf(field) >> 5) + 1;
            e[rd] = extract(e[rm], 32 - bits - (int)(e.NumberOf(field) & 31), bits);
        }).TextOnly();
        Synthetic(mnemonic, $"{rd}, {rm}, {lsb}, {width}", summary, (layout, s) =>
            layout.Add(Become(real, s, s[rd], s[rm], Pack(layout, s, (_, bits) => bits - 1))));
    }

    private void AddInsertions()
    {
        const string Clears = "Clears a field of bits.";
        const string Inserts = "Replaces a field of bits with the low bits of a register.";

        // The highest bit, and then the lowest.
        var field = new PackedOperand("lsb, width", 10, "a field of bits", bits =>
            bits >> 5 >= (bits & 31) ? FormatField(bits & 31, (bits >> 5) - (bits & 31) + 1) : null);
        var clear = Instruction("bfc", $"{rd}, {field}", $"{Cond} 0111110 {field:9-5} {rd} {field:4-0} 001 1111", Clears, e =>
            Insert(e, Value.Of(0, 32))).TextOnly();
        var insert = Instruction("bfi", $"{rd}, {rm}, {field}", $"{Cond} 0111110 {field:9-5} {rd} {field:4-0} 001 {rm}", Inserts, e =>
            Insert(e, e[rm])).TextOnly();
        Synthetic("bfc", $"{rd}, {lsb}, {width}", Clears, (layout, s) => layout.Add(Become(clear, s, s[rd], Pack(layout, s, Highest))));
        Synthetic("bfi", $"{rd}, {rm}, {lsb}, {width}", Inserts, (layout, s) =>
            layout.Add(Become(insert, s, s[rd], s[rm], Pack(layout, s, Highest))));

        static long Highest(long lowest, long bits) => lowest + bits - 1;

        void Insert(InstructionBuilder e, Value bits)
        {
            var lowest = (int)e.NumberOf(field) & 31;
            var mask = (2L << (int)(e.NumberOf(field) >> 5)) - (1L << lowest);
            e[rd] = (e[rd] & ~mask) | ((bits << lowest) & mask);
        }
    }

    /// <summary>The bits for a statement's field: five that depend on the instruction, and then the lowest bit.</summary>
    private Argument Pack(Layout layout, in Statement statement, Func<long, long, long> upper)
    {
        var lowest = layout.Constant(statement[lsb], 0, 31, "lowest bit") ?? 0;
        var bits = layout.Constant(statement[width], 1, 32 - lowest, "width") ?? 1;
        return Number((upper(lowest, bits) << 5) | lowest, statement[lsb]);
    }

    private void Saturate(string mnemonic, int u, string kind)
    {
        var bits = new MappedOperand("bits", 5, 1 - u, 32 - u, "number of bits", raw => raw + 1 - u);
        var left = ImmediateOperand.Of("count", 5, "shift count");
        var right = new MappedOperand("count", 5, 1, 32, "shift count", raw => raw == 0 ? 32 : raw);
        Mode[] modes =
        [
            Operands.Register(rm, $"00000 0 {rm}"),
            new("Lsl", $"{rm}, lsl {left}", $"{left} 0 {rm}", "a register shifted left", e => e[rm] << e[left]),
            new("Asr", $"{rm}, asr {right}", $"{right} 1 {rm}", "a register shifted right with its sign kept", e => e[rm] >> e[right]),
            new("Asl", $"{rm}, asl {left}", $"{left} 0 {rm}", "a register shifted left") { IsTextOnly = true },
        ];
        var source = new ModeOperand("operand", 10, ArmOperands.Table(modes), "a register, which may be shifted by a constant");
        Instruction(mnemonic, $"{rd}, {bits}, {source}", $"{Cond} 01101 {u:1} 1 {bits} {rd} {source:9-4} 01 {source:3-0}",
            $"Copies a signed value, limited to what some {kind} bits can hold.", e =>
            {
                var greatest = Value.Of(Bits.Mask((int)e.BitsOf(bits)), 32);
                var least = u == 1 ? Value.Of(0, 32) : ~greatest;
                var value = e[source];
                var limited = greatest.LessSigned(value).Select(greatest, value.LessSigned(least).Select(least, value));
                e[Cpu.Saturated] |= limited.IsNot(value);
                e[rd] = limited;
            });
    }
}
