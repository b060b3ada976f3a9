using AsmDsl.Assembling;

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

/// <summary>One entry of an instruction set. Text takes the first form of a mnemonic that matches.</summary>
internal sealed class Form(FormKind kind, string mnemonic, Syntax syntax, Pattern? pattern, string summary) : Template(syntax, pattern, summary)
{
    private bool? hasModeChoices;

    public FormKind Kind { get; } = kind;

    public string Mnemonic { get; } = mnemonic;

    /// <summary>Its position in <see cref="InstructionSet.Forms"/>, or -1 if it is in no table.</summary>
    public int Index { get; set; } = -1;

    public Action<InstructionBuilder>? Meaning { get; init; }

    /// <summary>What a synthetic or directive does, given its statement with the names bound.</summary>
    public Action<Layout, Statement>? Expand { get; init; }

    /// <summary>
    /// The form, with operands in the same order, to use when they do not fit this one. If it is of another length, this one is taken
    /// only when the operands are known to fit on reaching the statement; if not, the choice waits until they are known.
    /// </summary>
    public Form? Otherwise { get; private set; }

    /// <summary>The builder's name for it, where the mnemonic in Pascal case will not do.</summary>
    public string? MethodName { get; private set; }

    /// <summary>Whether the builder leaves it out, because it is only another way to write what the builder can say.</summary>
    public bool IsTextOnly { get; private set; }

    /// <summary>For an alias: whether disassembly shows it in place of the real instruction.</summary>
    public bool IsPreferred { get; private set; }

    /// <summary>For an instruction: whether it is meant to claim bits that a later entry would match too.</summary>
    public bool IsSpecialCase { get; private set; }

    /// <summary>The fixed bits of the first unit, with which the decoder passes over most forms at once.</summary>
    public ulong FirstUnitMask { get; init; }

    public ulong FirstUnitValue { get; init; }

    /// <summary>Whether it, or a mode of one of its operands, has an <see cref="Otherwise"/>.</summary>
    public bool HasChoices => Otherwise is not null || (hasModeChoices ??= Array.Exists(Holes, operand => operand is ModeOperand { HasChoices: true }));

    public bool TakesLineLabel { get; } = syntax.Operands is [LineLabelOperand, ..];

    public Form OrElse(Form other) => With(() => Otherwise = other);

    public Form Named(string methodName) => With(() => MethodName = methodName);

    public Form TextOnly() => With(() => IsTextOnly = true);

    public Form Preferred() => With(() => IsPreferred = true);

    public Form SpecialCase() => With(() => IsSpecialCase = true);

    public override string ToString()
    {
        var operands = Syntax.ToString();
        var gap = operands.Length == 0 || Operands is [FlagOperand, ..] ? string.Empty : " ";
        return $"{(TakesLineLabel ? Operands[0].Name + " " : string.Empty)}{Mnemonic}{gap}{operands}";
    }

    private Form With(Action change)
    {
        change();
        return this;
    }
}
