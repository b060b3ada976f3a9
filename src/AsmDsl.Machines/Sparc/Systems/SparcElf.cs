using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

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

    public static ElfTarget Plain { get; } = new(MachineNumber, 0x2000, Relocations) { CheckExecutable = WarnOfBuiltins };

    /// <summary>Under Linux nothing would call main, or catch its return.</summary>
    public static ElfTarget Linux { get; } = Plain with { StartUp = image => SparcMachine.StartsAtMain(image) ? CallMain(image) : null };

    /// <summary>Passes argc and argv to main, and its result to exit.</summary>
    private static string CallMain(Image image) => FormattableString.Invariant(
        $"_start: ld [%sp + 64], %o0; add %sp, 68, %o1; set {image.Entry}, %g1; call %g1; sub %sp, 32, %sp; mov 1, %g1; ta 0x10");

    private static bool IsBuiltin(Image image, string name) =>
        image.FindSymbol(name) is { Space: { } space } symbol && image.CellAt(space, (ulong)symbol.Value) == FirstByteOfBuiltin;

    private static void WarnOfBuiltins(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var reported = new HashSet<string>();
        foreach (var (operand, argument) in program.Modules.SelectMany(module => module.Fixups).SelectMany(fixup => fixup.Fields))
        {
            if (operand is not RelativeOperand || argument.Payload is not SymbolExpr { Symbol.Name: var name })
            {
                continue;
            }

            if (IsBuiltin(program.Image, name) && reported.Add(name))
            {
                diagnostics.Report(Rules.MisleadingSource, argument.Span,
                    $"'{name}' is built into the simulator, so this executable runs only there; "
                    + "for other systems, link an object file with their library");
            }
        }
    }
}
