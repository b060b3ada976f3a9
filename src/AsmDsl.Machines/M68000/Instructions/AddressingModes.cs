using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>The addressing modes, described once: a table for each size, which every instruction's operands share.</summary>
internal sealed class AddressingModes
{
    private readonly M68000Cpu cpu;
    private readonly Dictionary<Mode, ModeSet> kinds = [];
    private readonly ModeTable[] tables;
    private readonly RegisterOperand dn;
    private readonly RegisterOperand an;
    private readonly ModeOperand xn;
    private readonly ValueOperand d8 = new("d8", 8, sbyte.MinValue, sbyte.MaxValue, "8-bit displacement")
    {
        WrapsAt = 32,
        Advice = "add it to the address register first",
    };

    private readonly ShortAddressOperand shortAddress;
    private readonly ShortAddressOperand forcedShortAddress;
    private readonly ValueOperand[] immediates;
    private readonly ValueOperand longAddress = new("address", 32, int.MinValue, uint.MaxValue, "address") { IsAddress = true };
    private readonly RelativeOperand near = new("label", 16, RelativeTo.Field, 1, 32, "the place to reach") { Advice = "leave out (PC)" };
    private readonly RelativeOperand nearest =
        new("label", 8, RelativeTo.Field, 1, 32, "the place to reach") { Advice = "load the address with LEA and index from that" };

    public AddressingModes(M68000Cpu cpu, bool isEasy68K)
    {
        this.cpu = cpu;
        shortAddress = new ShortAddressOperand();
        forcedShortAddress = isEasy68K ? new ShortAddressOperand { Truncates = true } : shortAddress;
        immediates = Array.ConvertAll<Size, ValueOperand>(Size.All, size => new ImmediateOperand(size) { ClearsHighByte = isEasy68K });
        dn = new RegisterOperand("Dn", 3, cpu.Data, "the data register");
        an = new RegisterOperand("An", 3, cpu.Address, "the address register");
        xn = new ModeOperand("Xn", 5, new ModeTable("Index", [.. IndexModes(dn, "0"), .. IndexModes(an, "1")]), "an index register");
        tables = Array.ConvertAll(Size.All, size => new ModeTable("Operand", Describe(size)));
    }

    public ValueOperand Displacement { get; } = new("d16", 16, short.MinValue, short.MaxValue, "16-bit displacement") { WrapsAt = 32 };

    public ValueOperand Immediate(Size size) => immediates[size.Code];

    public ModeSet KindOf(Mode mode) => kinds[mode];

    /// <summary>An operand that takes some of the modes. No instruction takes a byte of an address register.</summary>
    public EffectiveAddress Operand(string name, Size size, ModeSet allowed) =>
        new(name, size, size == Size.Byte ? allowed & ~ModeSet.AddressRegister : allowed, tables[size.Code], this);

    /// <summary>Lists modes as a reference card writes them.</summary>
    public string Spell(ModeSet modes)
    {
        var listed = tables[0].Modes.Where(mode => mode.Meaning is not null && (kinds[mode] & modes) != 0);
        return string.Join(", ", listed.Select(mode => mode.Syntax));
    }

    /// <summary>Moves an address register past one operand, and names the operand.</summary>
    public Location PostIncrement(IrBuilder e, Register register, Size size)
    {
        var address = e[register];
        e[register] = address + StepOf(register, size);
        return Location.At(cpu.Memory, address, size.Bytes);
    }

    /// <summary>Moves an address register back by one operand, and names the operand.</summary>
    public Location PreDecrement(IrBuilder e, Register register, Size size)
    {
        var address = e[register] - StepOf(register, size);
        e[register] = address;
        return Location.At(cpu.Memory, address, size.Bytes);
    }

    private static Mode[] IndexModes(RegisterOperand register, string bank) =>
    [
        new("Word", $"{register}.W", $"{bank} {register} 0", "the low word of a register, sign-extended",
            e => e[register].Resize(16).SignExtend(32)),
        new("Long", $"{register}.L", $"{bank} {register} 1", "the whole of a register", e => e[register]),
        new("Register", $"{register}", $"{bank} {register} 0", "the low word of a register, sign-extended") { IsImplicit = true },
    ];

    // The stack pointer stays even.
    private int StepOf(Register register, Size size) => register == cpu.Sp ? Math.Max(2, size.Bytes) : size.Bytes;

    private List<Mode> Describe(Size size)
    {
        var modes = new List<Mode>();
        var d16 = Displacement;
        var forced = forcedShortAddress;
        var value = Immediate(size);

        Add(ModeSet.DataRegister, new("DataRegister", $"{dn}", $"000 {dn}", "a data register",
            e => Location.In(e.RegisterOf(dn), size.Width))
        { IsImplicit = true });
        Add(ModeSet.AddressRegister, new("AddressRegister", $"{an}", $"001 {an}", "an address register",
            e => Location.In(e.RegisterOf(an), size.Width))
        { IsImplicit = true });
        Add(ModeSet.Indirect, new("At", $"({an})", $"010 {an}", "memory at an address register",
            e => At(e[an])));
        Add(ModeSet.PostIncrement, new("PostIncrement", $"({an})+", $"011 {an}", "memory with postincrement",
            e => PostIncrement(e, e.RegisterOf(an), size)));
        Add(ModeSet.PreDecrement, new("PreDecrement", $"-({an})", $"100 {an}", "memory with predecrement",
            e => PreDecrement(e, e.RegisterOf(an), size)));
        Add(ModeSet.Displaced, new("At", $"{d16}({an})", $"101 {an} {d16}", "memory at a displacement",
            e => At(e[an] + e[d16])), $"({d16},{an})");
        Add(ModeSet.Indexed, new("At", $"{d8}({an},{xn})", $"110 {an} {xn} --- {d8}", "indexed memory",
            e => At(e[an] + e[xn] + e[d8])), $"({d8},{an},{xn})");
        Add(ModeSet.Indexed, new("At", $"({an},{xn})", $"110 {an} {xn} --- 00000000", "indexed memory"));
        Add(ModeSet.AbsoluteShort, new("AbsoluteShort", $"{forced}.W", $"111 000 {forced}", "a short absolute address",
            e => At(e[forced])));
        var absoluteLong = new Mode("AbsoluteLong", $"{longAddress}.L", $"111 001 {longAddress}", "an absolute address",
            e => At(e[longAddress]));
        Add(ModeSet.AbsoluteLong, absoluteLong);
        Add(ModeSet.PcRelative, new("PcRelative", $"{near}(PC)", $"111 010 {near}", "a PC-relative address",
            e => At(e[near])), $"({near},PC)");
        Add(ModeSet.PcIndexed, new("PcRelative", $"{nearest}(PC,{xn})", $"111 011 {xn} --- {nearest}", "an indexed PC-relative address",
            e => At(e[nearest] + e[xn])), $"({nearest},PC,{xn})");
        Add(ModeSet.Immediate, new("Immediate", $"#{value}", $"111 100 {value}", "an immediate value",
            e => e[value].Resize(size.Width)));

        // An address with no size is short if it fits.
        Add(ModeSet.AbsoluteShort,
            new("Absolute", $"{shortAddress}", $"111 000 {shortAddress}", "an absolute address") { Otherwise = absoluteLong });
        return modes;

        Location At(Value address) => Location.At(cpu.Memory, address, size.Bytes);

        void Add(ModeSet kind, Mode mode, Syntax? newerSpelling = null)
        {
            kinds[mode] = kind;
            modes.Add(mode);
            if (newerSpelling is not null)
            {
                Add(kind, new Mode(mode.Name, newerSpelling, mode.Pattern!, mode.Summary) { IsTextOnly = true });
            }
        }
    }
}
