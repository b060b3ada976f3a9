namespace AsmDsl.Isa;

/// <summary>The kinds of entry in an instruction set.</summary>
internal enum FormKind
{
    /// <summary>A real instruction: syntax, bits and meaning.</summary>
    Instruction,

    /// <summary>Another way to write bits that a real instruction decodes.</summary>
    Alias,

    /// <summary>Stands for one or more other instructions.</summary>
    Synthetic,
    Directive,
}
