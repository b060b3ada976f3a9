using AsmDsl.Isa;

namespace AsmDsl.Machines.M68000;

/// <summary>An operand of one size in any of some addressing modes.</summary>
internal sealed class EffectiveAddress(string name, Size size, ModeSet allowed, ModeTable table, AddressingModes modes)
    : ModeOperand(name, 6, table, $"the {name} operand", mode => (modes.KindOf(mode) & allowed) != 0)
{
    public ModeSet Allowed => allowed;

    public ModeSet KindIn(InstructionBuilder e) => modes.KindOf(e.ModeOf(this));

    public bool IsIn(InstructionBuilder e, ModeSet some) => (KindIn(e) & some) != 0;

    /// <summary>The clock cycles that it takes to work out the address and read the operand.</summary>
    public int Time(InstructionBuilder e) => IsIn(e, ModeSet.Register) ? 0 : AddressTime(e) + AccessTime;

    /// <summary>The clock cycles that it takes only to work out the address.</summary>
    public int AddressTime(InstructionBuilder e) => KindIn(e) switch
    {
        ModeSet.PreDecrement => 2,
        ModeSet.Displaced or ModeSet.AbsoluteShort or ModeSet.PcRelative => 4,
        ModeSet.Indexed or ModeSet.PcIndexed => 6,
        ModeSet.AbsoluteLong => 8,
        _ => 0,
    };

    /// <summary>The clock cycles of an instruction that changes the operand in place, given those that it takes on a register.</summary>
    public int UpdateTime(InstructionBuilder e, int onRegister) => IsIn(e, ModeSet.Register) ? onRegister : Time(e) + AccessTime + 4;

    // The bus moves a word in four cycles.
    private int AccessTime => size.IsLong ? 8 : 4;
}
