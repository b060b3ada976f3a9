namespace AsmDsl.Describing;

/// <summary>The things that a description gives names to.</summary>
internal enum DeclarationKind
{
    Machine,
    Memory,
    Register,
    Operand,
    Modes,
    Definition,

    /// <summary>A row of a table of instructions or pseudo-instructions. Several may have one name.</summary>
    Instruction,
}
