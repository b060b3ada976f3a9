namespace AsmDsl.Machines.Sic;

/// <summary>One of the XE's four classes of interrupt.</summary>
/// <param name="Number">The book's number for it, which is also its line. A lower one goes first.</param>
/// <param name="Name">What messages call it.</param>
/// <param name="WorkArea">Where its handler's SW and PC are, followed by room for the interrupted program's registers.</param>
/// <param name="Mask">The bit of SW that allows it.</param>
internal sealed record SicInterruptClass(int Number, string Name, ulong WorkArea, long Mask)
{
    public static SicInterruptClass Call { get; } = new(1, "SVC", 0x100, 0x800);

    public static SicInterruptClass Program { get; } = new(2, "program", 0x130, 0x400);

    public static SicInterruptClass Timer { get; } = new(3, "timer", 0x160, 0x200);

    public static SicInterruptClass InputOutput { get; } = new(4, "I/O", 0x190, 0x100);
}
