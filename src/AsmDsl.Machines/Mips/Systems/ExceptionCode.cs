namespace AsmDsl.Machines.Mips;

/// <summary>What bits 2 to 6 of Cause tell a handler.</summary>
internal enum ExceptionCode
{
    Interrupt = 0,
    BadLoad = 4,
    BadStore = 5,
    BadFetch = 6,
    NoMemory = 7,
    SystemCall = 8,
    Break = 9,
    UnknownInstruction = 10,
    Overflow = 12,
    Trap = 13,
}
