namespace AsmDsl.Isa;

/// <summary>What a displacement is measured from.</summary>
internal enum RelativeTo
{
    Instruction,
    NextInstruction,

    /// <summary>The unit that holds the field, such as an extension word.</summary>
    Field,
}
