using System.Runtime.CompilerServices;

namespace AsmDsl.M68000;

// MOVEM with a typed list. The generated methods take the list as text, and keep the calls that fit both.
public sealed partial class M68000Builder
{
    /// <summary><c>MOVEM.W registers,destination</c>: Stores a word of each register in a list.</summary>
    [OverloadResolutionPriority(-1)]
    public M68000Builder MovemW(
        M68000RegisterList registers,
        M68000Operand destination,
        NoMoreOperands end = default,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0) => MovemW(registers.ToString(), destination, end, file, line);

    /// <summary><c>MOVEM.W source,registers</c>: Loads each register in a list from a word.</summary>
    [OverloadResolutionPriority(-1)]
    public M68000Builder MovemW(
        M68000Operand source,
        M68000RegisterList registers,
        NoMoreOperands end = default,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0) => MovemW(source, registers.ToString(), end, file, line);

    /// <summary><c>MOVEM.L registers,destination</c>: Stores a long word of each register in a list.</summary>
    [OverloadResolutionPriority(-1)]
    public M68000Builder MovemL(
        M68000RegisterList registers,
        M68000Operand destination,
        NoMoreOperands end = default,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0) => MovemL(registers.ToString(), destination, end, file, line);

    /// <summary><c>MOVEM.L source,registers</c>: Loads each register in a list from a long word.</summary>
    [OverloadResolutionPriority(-1)]
    public M68000Builder MovemL(
        M68000Operand source,
        M68000RegisterList registers,
        NoMoreOperands end = default,
        [CallerFilePath] string file = "",
        [CallerLineNumber] int line = 0) => MovemL(source, registers.ToString(), end, file, line);
}
