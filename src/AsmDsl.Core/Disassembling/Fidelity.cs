namespace AsmDsl.Disassembling;

/// <summary>The ways to write an instruction, from the most readable to the one that is sure to give its bits.</summary>
internal enum Fidelity
{
    Labels,
    Numbers,

    /// <summary>The real instruction instead of an alias, again with numbers.</summary>
    Literal,
    Data,
}
