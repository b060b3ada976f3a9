using static AsmDsl.AssemblySeverity;

namespace AsmDsl.Diagnostics;

// ASM33: mistakes that PowerPC's syntax and convention invite.
internal static partial class Rules
{
    public static readonly Rule ZeroAsBase = new("ASM3301", Warning, "r0 as a base means zero");
    public static readonly Rule MismatchedHalves = new("ASM3302", Warning, "High half does not suit the low half");
    public static readonly Rule WrongKindOfOperand = new("ASM3303", Warning, "Number is taken for a register, or the reverse");
    public static readonly Rule DoublesNotAnnounced = new("ASM3304", Warning, "printf is not told that doubles are passed");
}
