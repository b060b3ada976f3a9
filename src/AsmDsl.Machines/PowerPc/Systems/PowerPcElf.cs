using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.PowerPc;

/// <summary>PowerPC's part of the ELF format.</summary>
internal static class PowerPcElf
{
    private const ushort MachineNumber = 20;
    private const ulong Far = 0x03FFFFFC, Near = 0xFFFC, BuiltinOpcode = 1;

    private static readonly ElfRelocationKind[] Relocations =
    [
        new(0, 0, 0), new(1, 4, 32), new(26, 4, 32, IsRelative: true),
        new(3, 2, 16), new(4, 2, 16, Function: Halves.Low), new(5, 2, 16, Function: Halves.High), new(6, 2, 16, Function: Halves.Adjusted),
        new(249, 2, 16, IsRelative: true), new(250, 2, 16, IsRelative: true, Function: Halves.Low),
        new(251, 2, 16, IsRelative: true, Function: Halves.High), new(252, 2, 16, IsRelative: true, Function: Halves.Adjusted),
        new(10, 4, 24, IsRelative: true, Shift: 2) { Mask = Far }, new(11, 4, 14, IsRelative: true, Shift: 2) { Mask = Near },
        new(2, 4, 24, Shift: 2) { Mask = Far }, new(7, 4, 14, Shift: 2) { Mask = Near },
        Hinted(8, isRelative: false, isLikely: true), Hinted(9, isRelative: false, isLikely: false),
        Hinted(12, isRelative: true, isLikely: true), Hinted(13, isRelative: true, isLikely: false),

        // Calls through the linkage table or past it, and unaligned data.
        new(18, 4, 24, IsRelative: true, Shift: 2) { Mask = Far, IgnoresAddend = true },
        new(23, 4, 24, IsRelative: true, Shift: 2) { Mask = Far }, new(24, 4, 32), new(25, 2, 16),
    ];

    public static ElfTarget Target { get; } = new(MachineNumber, PowerPcLibrary.Page, Relocations)
    {
        StartUp = image => CStartUp.StartsAtMain(image) ? CallMain(image) : null,
        CheckExecutable = (program, diagnostics) => CLibrary.WarnOfBuiltins(program, diagnostics, word => word >> 26 == BuiltinOpcode),
    };

    /// <summary>A branch with a hint. GNU ld sets the hint's bit from it, and our linker, to which that means nothing, does not.</summary>
    private static ElfRelocationKind Hinted(uint type, bool isRelative, bool isLikely) =>
        new(type, 4, 14, isRelative, Shift: 2) { Mask = Near, IsFor = operand => (operand as HintedTarget)?.IsLikely == isLikely };

    /// <summary>Under Linux nothing would call main, or catch its return. This passes it argc and argv, and its result to exit.</summary>
    private static string CallMain(Image image) => FormattableString.Invariant(
        $"_start: lwz 3,0(1); addi 4,1,4; stwu 1,-16(1); lis 0,{image.Entry}@h; ori 0,0,{image.Entry}@l; mtctr 0; bctrl; li 0,1; sc");
}
