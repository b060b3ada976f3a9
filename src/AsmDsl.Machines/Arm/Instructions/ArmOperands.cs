using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>The fields and addressing modes that ARM's instructions share.</summary>
internal sealed class ArmOperands
{
    /// <summary>The builder's one type for constants, registers and shifted registers, wherever they stand.</summary>
    public const string OperandTable = "Operand";

    private readonly ArmMachine machine;
    private readonly ArmCpu cpu;
    private readonly RegisterOperand rm;
    private readonly RegisterOperand baseRegister;

    public ArmOperands(ArmMachine machine)
    {
        this.machine = machine;
        cpu = machine.Cpu;
        Rd = new RegisterOperand("rd", 4, cpu.Integer, "the destination register");
        Rn = new RegisterOperand("rn", 4, cpu.Integer, "the first source register");
        rm = new RegisterOperand("rm", 4, cpu.Integer, "a register");
        baseRegister = new RegisterOperand("rn", 4, cpu.Integer, "the base register");
        Rs = new ArmRegisterOperand("rs", cpu, "the register that holds the count");

        ConstantMode = Constant(Rotated, $"1 {Rotated}");
        var older = new Mode("Asl", $"{rm}, asl {Rs}", $"0 {Rs} 0 00 1 {rm}", "a register shifted left") { IsTextOnly = true };
        var bits = ImmediateOperand.Of("bits", 8, "constant before its rotation");
        var rotation = new RotationOperand();
        var spelt = new Mode("Spelt", $"{bits}, {rotation}", $"1 {rotation} {bits}", "8 bits and their rotation") { IsTextOnly = true };
        Mode[] sources = [.. ArmShift.All.Select(ShiftedByRegister), older, .. ShiftedRegisters("0", rm), ConstantMode, spelt];
        Source = new ModeOperand("operand", 13, Table(sources), "a constant, a register or a shifted register");

        var index = new ArmRegisterOperand("rm", cpu, "the index register");
        var word = new OffsetOperand(12, 1);
        var scaled = new ModeOperand("index", 12, Table(ShiftedRegisters(string.Empty, index)), "a register, which may be shifted");
        Mode[] wordOffsets =
            [.. ShiftedRegisters("1 1", index), .. Signed(scaled, $"1 0 {scaled}", $"1 1 {scaled}"), Constant(word, $"0 {word}")];
        var wordOffset = new ModeOperand("offset", 14, Table(wordOffsets), "a constant, a register or a shifted register");
        var wordLabel = new LabelOperand(machine, 12, 1);
        WordAddress = Address(wordOffset, "01 000000000000", Label(wordLabel, $"1 0 1111 0 {wordLabel}"));
        UserAddress = new AddressOperand(cpu, 14, [Indirect("01 000000000000", head: ""), PostIndexed(wordOffset, head: "")]);

        var half = new OffsetOperand(8, 1);
        var plain = new ModeOperand("index", 4, Table([Register(index, $"{index}")]), "a register");
        Mode[] halfOffsets =
        [
            Register(index, $"0 1 0000 {index}"), .. Signed(plain, $"0 0 0000 {plain}", $"0 1 0000 {plain}"), Constant(half, $"1 {half}"),
        ];
        var halfLabel = new LabelOperand(machine, 8, 1);
        var halfOffset = new ModeOperand("offset", 10, Table(halfOffsets), "a constant or a register");
        HalfAddress = Address(halfOffset, "11 00000000", Label(halfLabel, $"1 0 1111 1 {halfLabel}"));
    }

    public SuffixOperand Cond { get; } = ArmConditions.CreateOperand();

    public RegisterOperand Rd { get; }

    public RegisterOperand Rn { get; }

    public RegisterOperand Rs { get; }

    public RotatedOperand Rotated { get; } = new();

    /// <summary>The mode of <see cref="Source"/> that is a constant.</summary>
    public Mode ConstantMode { get; }

    /// <summary>The last operand of a data-processing instruction: the I bit, and the low 12.</summary>
    public ModeOperand Source { get; }

    /// <summary>For words and bytes. The offset is the bit for a register, U, and the low 12.</summary>
    public AddressOperand WordAddress { get; }

    /// <summary>The same for ldrt and its kin, which index only afterwards. Its field has no P and W.</summary>
    public AddressOperand UserAddress { get; }

    /// <summary>For halfwords, signed bytes and pairs. The offset is the bit for a constant, U, and 8 more.</summary>
    public AddressOperand HalfAddress { get; }

    /// <summary>For VFP, which never writes back. The offset is U, and 8 bits that count words.</summary>
    public AddressOperand FloatAddress => field ??= CreateFloatAddress();

    public static ModeTable Table(IReadOnlyList<Mode> modes) => new(OperandTable, modes) { HasBareCommas = true };

    public static Mode Constant(ValueOperand value, Pattern bits) =>
        new("Constant", $"{value}", bits, "a constant", e => e[value]) { IsImplicit = true };

    /// <summary>The value of a register by its number, which may be pc's.</summary>
    public Value Read(InstructionBuilder e, int number) => number == ArmCpu.PcNumber ? e.Here + ArmCpu.PcOffset : e[cpu.R[number]];

    public Value Read(InstructionBuilder e, RegisterOperand operand) => Read(e, e.IndexOf(operand));

    public Mode Register(RegisterOperand register, Pattern bits) =>
        new("Register", $"{register}", bits, "a register", e => Read(e, register)) { IsImplicit = true };

    /// <summary>The carry out of <see cref="Source"/>'s shift or rotation, or null if it leaves the flag as it is.</summary>
    public Value? ShifterCarry(InstructionBuilder e)
    {
        var field = (int)e.BitsOf(Source);
        if (e.ModeOf(Source) == ConstantMode)
        {
            var isRotated = (field & 0xF00) != 0;
            return isRotated ? e[Source][31] : default(Value?);
        }

        var shifted = Read(e, field & 15);
        var shift = ArmShift.All[(field >> 5) & 3];
        var isByRegister = (field & 0x10) != 0;
        if (isByRegister)
        {
            var count = Read(e, field >> 8) & byte.MaxValue;
            return count.IsZero.Select(e[cpu.C], shift.Carry(shifted, count));
        }

        return (e.ModeOf(Source).Name, field >> 7) switch
        {
            ("Register", _) => default(Value?),
            ("Rrx", _) => shifted[0],
            (_, 0) => shifted[31],
            (_, var count) => shift.Carry(shifted, Value.Of((ulong)count, 32)),
        };
    }

    private static Mode[] Signed(ModeOperand index, Pattern subtracted, Pattern added) =>
    [
        new("Negated", $"-{index}", subtracted, "a register that is subtracted from a base", e => -e[index]),
        new("Added", $"+{index}", added, "a register that is added to a base") { IsTextOnly = true },
    ];

    private static Mode Label(LabelOperand label, Pattern bits) =>
        new(AddressOperand.Label, $"{label}", bits, "a label near the instruction", e => e[label]) { IsImplicit = true };

    /// <summary>A register by itself, and shifted by a constant. Each pattern is some bits of the caller's and then the low 12.</summary>
    private Mode[] ShiftedRegisters(string head, RegisterOperand register)
    {
        var left = new ShiftCountOperand(ArmShift.All[0]);
        return
        [
            Register(register, $"{head} 00000000 {register}"),
            .. ArmShift.All.Select(ShiftedByConstant),
            new("Rrx", $"{register}, rrx", $"{head} 00000 11 0 {register}", "a register rotated right by one through the carry", e =>
                Value.Concat(e[cpu.C], Read(e, register).Slice(1, 31))),
            new("Asl", $"{register}, asl {left}", $"{head} {left} 0 {register}", "a register shifted left") { IsTextOnly = true },
        ];

        Mode ShiftedByConstant(ArmShift shift)
        {
            var count = new ShiftCountOperand(shift);
            return new(shift.ModeName, $"{register}, {shift.Name} {count}", $"{head} {count} 0 {register}", $"a register {shift.Done}", e =>
                shift.Apply(Read(e, register), e[count]));
        }
    }

    private Mode ShiftedByRegister(ArmShift shift) => new(
        shift.ModeName,
        $"{rm}, {shift.Name} {Rs}",
        $"0 {Rs} 0 {shift.Code:2} 1 {rm}",
        $"a register {shift.Done}",
        e => shift.Apply(Read(e, rm), e[Rs] & byte.MaxValue));

    private AddressOperand Address(ModeOperand offset, string noOffset, Mode label)
    {
        var moved = new ArmRegisterOperand("rn", cpu, "a base register that is written back");
        Mode[] modes =
        [
            label,
            Indirect(noOffset),
            Offset(offset),
            new(AddressOperand.PreIndexed, $"[{moved}, {offset}]!", $"1 1 {moved} {offset}",
                "a register plus an offset, which the register then keeps", e => e[moved] + e[offset]),
            PostIndexed(offset),
            new(AddressOperand.PreIndexed, $"[{moved}]!", $"1 1 {moved} {noOffset}", "the address in a register") { IsTextOnly = true },
        ];
        return new AddressOperand(cpu, offset.Width, modes);
    }

    private AddressOperand CreateFloatAddress()
    {
        var words = new OffsetOperand(8, 4);
        var label = new LabelOperand(machine, 8, 4);
        var offset = new ModeOperand("offset", 9, Table([Constant(words, $"{words}")]), "a constant");
        return new AddressOperand(cpu, offset.Width, [Label(label, $"1 0 1111 {label}"), Indirect("1 00000000"), Offset(offset)]);
    }

    private Mode Indirect(string noOffset, string head = "1 0") =>
        new("Register", $"[{baseRegister}]", $"{head} {baseRegister} {noOffset}", "the address in a register", e => Read(e, baseRegister))
        {
            IsImplicit = true,
        };

    private Mode Offset(ModeOperand offset) =>
        new("Offset", $"[{baseRegister}, {offset}]", $"1 0 {baseRegister} {offset}", "a register plus an offset", e =>
            Read(e, baseRegister) + e[offset])
        {
            Operator = "+",
        };

    private Mode PostIndexed(ModeOperand offset, string head = "0 0")
    {
        var moved = new ArmRegisterOperand("rn", cpu, "a base register that is written back");
        return new(AddressOperand.PostIndexed, $"[{moved}], {offset}", $"{head} {moved} {offset}",
            "the address in a register, to which an offset is added afterwards", e => e[moved] + e[offset]);
    }
}
