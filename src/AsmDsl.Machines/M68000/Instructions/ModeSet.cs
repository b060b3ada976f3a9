namespace AsmDsl.Machines.M68000;

/// <summary>The twelve addressing modes, and the classes of them by which Motorola says what an instruction takes.</summary>
[Flags]
internal enum ModeSet
{
    None = 0,
    DataRegister = 1 << 0,
    AddressRegister = 1 << 1,
    Indirect = 1 << 2,
    PostIncrement = 1 << 3,
    PreDecrement = 1 << 4,
    Displaced = 1 << 5,
    Indexed = 1 << 6,
    AbsoluteShort = 1 << 7,
    AbsoluteLong = 1 << 8,
    PcRelative = 1 << 9,
    PcIndexed = 1 << 10,
    Immediate = 1 << 11,

    /// <summary>No addressing mode: the other operand of MOVEM.</summary>
    RegisterList = 1 << 12,

    Register = DataRegister | AddressRegister,
    ControlAlterable = Indirect | Displaced | Indexed | AbsoluteShort | AbsoluteLong,
    Control = ControlAlterable | PcRelative | PcIndexed,
    MemoryAlterable = ControlAlterable | PostIncrement | PreDecrement,
    DataAlterable = MemoryAlterable | DataRegister,
    Alterable = DataAlterable | AddressRegister,
    Data = DataAlterable | Control | Immediate,
    All = Data | AddressRegister,
}
