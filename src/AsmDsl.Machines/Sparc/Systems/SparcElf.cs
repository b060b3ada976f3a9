using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Libc;

namespace AsmDsl.Machines.Sparc;

/// <summary>SPARC's part of the ELF format.</summary>
internal static class SparcElf
{
    private const ushort MachineNumber = 2;
    private const byte FirstByteOfBuiltin = 0x3E;

    private static readonly ElfRelocationKind[] Relocations =
    [
        new(1, 1, 8), new(2, 2, 16), new(3, 4, 32),
        new(4, 1, 8, IsRelative: true), new(5, 2, 16, IsRelative: true), new(6, 4, 32, IsRelative: true),
        new(7, 4, 30, IsRelative: true, Shift: 2), new(8, 4, 22, IsRelative: true, Shift: 2),
        new(9, 4, 22, Function: SparcDialect.High), new(10, 4, 22), new(11, 4, 13), new(12, 4, 13, Function: SparcDialect.Low),
        new(16, 4, 13, IsRelative: true, Function: SparcDialect.Low), new(17, 4, 22, IsRelative: true, Function: SparcDialect.High),

        // A call through the linkage table, and unaligned data.
        new(18, 4, 30, IsRelative: true, Shift: 2), new(23, 4, 32), new(55, 2, 16),
    ];

    public static ElfTarget Plain { get; } = new(MachineNumber, 0x2000, Relocations)
    {
        CheckExecutable = (program, diagnostics) => CLibrary.WarnOfBuiltins(program, diagnostics, word => word >> 24 == FirstByteOfBuiltin),
    };

    /// <summary>Under Linux nothing would call main, or catch its return.</summary>
    public static ElfTarget Linux { get; } = Plain with { StartUp = image => CStartUp.StartsAtMain(image) ? CallMain(image) : null };

    /// <summary>Passes argc and argv to main, and its result to exit.</summary>
    private static string CallMain(Image image) => FormattableString.Invariant(
        $"_start: ld [%sp + 64], %o0; add %sp, 68, %o1; set {image.Entry}, %g1; call %g1; sub %sp, 32, %sp; mov 1, %g1; ta 0x10");
}
