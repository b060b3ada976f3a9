using AsmDsl.Isa;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The fields and addressing modes that PowerPC's instructions share, under the manuals' names.</summary>
internal sealed class PowerPcOperands
{
    private const string LoadFirst = "load it with lis and ori first";

    public PowerPcOperands(PowerPcCpu cpu)
    {
        Rt = Integer("rt", "the destination register");
        Rs = Integer("rs", "the source register");
        Ra = Integer("ra", "the first source register");
        Rb = Integer("rb", "the last source register");
        Result = Integer("ra", "the destination register");
        Base = new BaseRegister(cpu, isUpdated: false);
        UpdatedBase = new BaseRegister(cpu, isUpdated: true);
        Frt = Float("frt", "the destination register");
        Frs = Float("frs", "the register to store");
        Fra = Float("fra", "the first source register");
        Frb = Float("frb", "the last source register");
        Frc = Float("frc", "the second source register");
        Crf = new NumberedRegister("crf", 3, cpu.Field, cpu, "the field of the condition register");

        Signed = new Immediate("value", 16, short.MinValue, short.MaxValue, cpu, "signed 16-bit immediate") { Advice = LoadFirst };
        Unsigned = new Immediate("value", 16, 0, ushort.MaxValue, cpu, "unsigned 16-bit immediate") { Advice = LoadFirst };
        High = new Immediate("value", 16, short.MinValue, ushort.MaxValue, cpu, "16-bit immediate")
        {
            Advice = "write value@h or value@ha for the high half of a word",
        };
        Offset = new Immediate("offset", 16, short.MinValue, short.MaxValue, cpu, "16-bit displacement")
        {
            Advice = "put it in a register, and use the indexed form",
        };

        var absolute = new Mode("Absolute", $"{Offset}(0)", $"00000 {Offset}", "a constant address") { IsImplicit = true };
        Address = Addresses(Base, absolute);
        UpdatedAddress = Addresses(UpdatedBase);

        RegisterOperand Integer(string name, string summary) => new NumberedRegister(name, 5, cpu.Integer, cpu, summary);

        RegisterOperand Float(string name, string summary) => new NumberedRegister(name, 5, cpu.Float, cpu, summary);
    }

    public RegisterOperand Rt { get; }

    public RegisterOperand Rs { get; }

    public RegisterOperand Ra { get; }

    public RegisterOperand Rb { get; }

    /// <summary>The rA field of logic, shifts and rotates, which is written.</summary>
    public RegisterOperand Result { get; }

    public BaseRegister Base { get; }

    public BaseRegister UpdatedBase { get; }

    public RegisterOperand Frt { get; }

    public RegisterOperand Frs { get; }

    public RegisterOperand Fra { get; }

    public RegisterOperand Frb { get; }

    public RegisterOperand Frc { get; }

    public RegisterOperand Crf { get; }

    public Immediate Signed { get; }

    public Immediate Unsigned { get; }

    /// <summary>The constant of lis and addis, which may be written signed or not.</summary>
    public Immediate High { get; }

    public Immediate Offset { get; }

    /// <summary>An address as a value: the rA field and the displacement together.</summary>
    public ModeOperand Address { get; }

    public ModeOperand UpdatedAddress { get; }

    private ModeOperand Addresses(BaseRegister ra, params Mode[] others)
    {
        Mode[] modes =
        [
            new("Displaced", $"{Offset}({ra})", $"{ra} {Offset}", "a register plus a constant", e => ra.Read(e) + e[Offset]),

            // Text always takes the first mode. These give the builder its shorter ways to write it.
            new("Register", $"0({ra})", $"{ra} 0000000000000000", "the address in a register") { IsImplicit = true },
            .. others,
        ];
        return new ModeOperand("address", 21, new ModeTable("Address", modes), "an address, as offset(register)");
    }
}
