using AsmDsl.Assembling;
using AsmDsl.Diagnostics;

namespace AsmDsl.Isa;

/// <summary>One entry of an instruction set. Text takes the first form of a mnemonic that matches.</summary>
internal sealed class Form(FormKind kind, string mnemonic, Syntax syntax, Pattern? pattern, string summary)
    : Template(syntax, pattern, summary)
{
    private bool? hasModeChoices;

    // The length of a stem after which the suffix may stand too, or zero.
    private int stemLength;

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

    /// <summary>The operand that is written inside the mnemonic, if it has one.</summary>
    public SuffixOperand? Suffix { get; } = syntax.Operands is [SuffixOperand suffix, ..] ? suffix : null;

    /// <summary>Another instruction that the assembler may encode in its place.</summary>
    public Substitution? Substitute { get; private set; }

    /// <summary>Finds a mistake in how the registers of a statement go together, which no one operand can see.</summary>
    public Func<Statement, Problem?>? Check { get; private set; }

    /// <summary>Whether it is there only to explain why it is an error, and so is never offered as a way to write something.</summary>
    public bool IsRefusal { get; private set; }

    /// <summary>The suffix goes before a qualifier such as <c>.f32</c>, and otherwise at the end.</summary>
    private int SuffixPosition => Mnemonic.IndexOf('.', 1) is > 0 and var dot ? dot : Mnemonic.Length;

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

    public Form Refused()
    {
        IsRefusal = true;
        return TextOnly();
    }

    public Form Substituting(Substitution substitute)
    {
        Substitute = substitute;
        return this;
    }

    public Form Checking(Func<Statement, Problem?> check)
    {
        Check = check;
        return this;
    }

    /// <summary>Lets the suffix also stand after the first letters of the mnemonic, as in <c>ldreqb</c> for <c>ldrbeq</c>.</summary>
    public Form SuffixMayFollow(string stem)
    {
        stemLength = stem.Length;
        return this;
    }

    /// <summary>The same form under another mnemonic, as an alias if this one is an instruction.</summary>
    public Form Renamed(string synonym) =>
        new(Kind == FormKind.Instruction ? FormKind.Alias : Kind, synonym, Syntax, Pattern, Summary)
        {
            Expand = Expand,
            Otherwise = Otherwise,
            Substitute = Substitute,
            Check = Check,
            IsRefusal = IsRefusal,
            stemLength = stemLength,
        };

    /// <summary>The suffix that makes a word of this form's mnemonic, or null if none does.</summary>
    public RegisterExpr? FindSuffix(string text, int start, int length)
    {
        var letters = length - Mnemonic.Length;
        return Suffix is null || letters <= 0 ? null : FindAt(SuffixPosition) ?? FindAt(stemLength);

        RegisterExpr? FindAt(int position)
        {
            var isSurrounded = position > 0 && Matches(0, 0, position) && Matches(position + letters, position, Mnemonic.Length - position);
            return isSurrounded ? Suffix!.Class.Find(text, start + position, letters) : null;
        }

        bool Matches(int inWord, int inMnemonic, int count) =>
            string.Compare(text, start + inWord, Mnemonic, inMnemonic, count, StringComparison.OrdinalIgnoreCase) == 0;
    }

    /// <summary>The mnemonic with the text of a suffix in its place.</summary>
    public string MnemonicWith(string suffix) => suffix.Length == 0 ? Mnemonic : Mnemonic.Insert(SuffixPosition, suffix);

    /// <summary>Puts the mnemonic before the text of the operands. A flag that comes first is a suffix, so no blank precedes it.</summary>
    public string WithMnemonic(string operands, string suffix = "")
    {
        var needsBlank = operands.Length > 0 && !Syntax.IsCall && Operands is not [FlagOperand, ..];
        return MnemonicWith(suffix) + (needsBlank ? " " : string.Empty) + operands;
    }

    public override string ToString()
    {
        var statement = WithMnemonic(Syntax.ToString(), Suffix is null ? string.Empty : $"{{{Suffix.Name}}}");
        return TakesLineLabel ? $"{Operands[0].Name} {statement}" : statement;
    }
}
