using AsmDsl.Assembling;

namespace AsmDsl.Isa;

/// <summary>One entry of an instruction set. Text takes the first form of a mnemonic that matches.</summary>
internal sealed class Form(FormKind kind, string mnemonic, Syntax syntax, Pattern? pattern, string summary)
    : Template(syntax, pattern, summary)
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
    public bool HasChoices => Otherwise is not null || HasModeChoices;

    public bool TakesLineLabel { get; } = syntax.Operands is [LineLabelOperand, ..];

    private bool HasModeChoices => hasModeChoices ??= Array.Exists(Holes, operand => operand is ModeOperand { HasChoices: true });

    public Form OrElse(Form other)
    {
        Otherwise = other;
        return this;
    }

    public Form Named(string methodName)
    {
        MethodName = methodName;
        return this;
    }

    public Form TextOnly()
    {
        IsTextOnly = true;
        return this;
    }

    public Form Preferred()
    {
        IsPreferred = true;
        return this;
    }

    public Form SpecialCase()
    {
        IsSpecialCase = true;
        return this;
    }

    /// <summary>Puts the mnemonic before the text of the operands. A flag that comes first is a suffix, so no blank precedes it.</summary>
    public string WithMnemonic(string operands)
    {
        var needsBlank = operands.Length > 0 && !Syntax.IsCall && Operands is not [FlagOperand, ..];
        return needsBlank ? $"{Mnemonic} {operands}" : Mnemonic + operands;
    }

    public override string ToString()
    {
        var statement = WithMnemonic(Syntax.ToString());
        return TakesLineLabel ? $"{Operands[0].Name} {statement}" : statement;
    }
}
