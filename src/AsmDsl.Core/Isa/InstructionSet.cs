using AsmDsl.Assembling;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Isa;

/// <summary>The table of a machine's instructions, synthetics and directives. Mnemonics are found in any letter case.</summary>
/// <param name="space">Where instructions are fetched from.</param>
/// <param name="unitCells">Instructions are made of, and aligned to, units of this many cells, each in the space's order.</param>
/// <param name="wordWidth">The width of immediates and addresses in an instruction's meaning.</param>
internal sealed class InstructionSet(MemorySpace space, int unitCells, int wordWidth)
{
    // No suffix is looked for further into a word, which keeps a very long one quick to refuse.
    private const int LongestStem = 16;

    private readonly List<Form> forms = [];
    private readonly List<Form> executable = [];
    private readonly NameTable<List<Form>> byMnemonic = new(ignoreCase: true);

    // The one operand that any of the mnemonics take as a suffix.
    private SuffixOperand? suffix;

    public MemorySpace Space { get; } = space;

    public int UnitCells { get; } = unitCells;

    public int WordWidth { get; } = wordWidth;

    /// <summary>Unless it is zero, patterns see a cell as this many <see cref="DecimalDigits"/>.</summary>
    public int Digits { get; } = space.Digits;

    /// <summary>The bits of a pattern that one cell holds.</summary>
    public int CellBits { get; } = PatternBits(space);

    public int UnitBits { get; } = PatternBits(space) * unitCells;

    /// <summary>Whether the unit after a jump runs before the jump takes effect.</summary>
    public bool HasDelaySlots { get; init; }

    /// <summary>Whether entries have their operands in round brackets, as in <c>add(a, b)</c>. Set it before adding any.</summary>
    public bool WritesCalls { get; set; }

    /// <summary>Whether meanings use <see cref="DecodedInstruction.PreviousUnit"/>.</summary>
    public bool LooksBack { get; set; }

    public IReadOnlyList<Form> Forms => forms;

    /// <summary>The real instructions, in the order in which the decoder tries them.</summary>
    public IReadOnlyList<Form> Executable => executable;

    public IEnumerable<string> Mnemonics => byMnemonic.Names;

    /// <summary>The forms of a mnemonic, which may be written with a suffix.</summary>
    public List<Form>? Find(string text, int start, int length) =>
        byMnemonic.Find(text, start, length) ?? (suffix is null ? null : FindWithSuffix(suffix, text, start, length));

    public List<Form>? Find(string mnemonic) => Find(mnemonic, 0, mnemonic.Length);

    public Form Instruction(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
        Add(Encoded(FormKind.Instruction, mnemonic, syntax, pattern, summary, meaning));

    public Form Alias(string mnemonic, Syntax syntax, Pattern pattern, string summary) =>
        Add(Encoded(FormKind.Alias, mnemonic, syntax, pattern, summary, null));

    /// <summary>Adds a synthetic that always stands for the same instructions, written as text with <c>;</c> between them.</summary>
    public Form Synthetic(string mnemonic, Syntax syntax, Syntax expansion, string summary) =>
        Synthetic(mnemonic, syntax, summary, new Expansion(expansion).Emit);

    public Form Synthetic(string mnemonic, Syntax syntax, string summary, Action<Layout, Statement> expand) =>
        Add(new Form(FormKind.Synthetic, mnemonic, Written(syntax), null, summary) { Expand = expand });

    public Form Directive(string mnemonic, Syntax syntax, string summary, Action<Layout, Statement> apply) =>
        Add(new Form(FormKind.Directive, mnemonic, Written(syntax), null, summary) { Expand = apply });

    /// <summary>Makes <paramref name="synonym"/> another name for every form that <paramref name="mnemonic"/> has so far.</summary>
    public void Synonym(string synonym, string mnemonic, bool textOnly = false)
    {
        foreach (var form in byMnemonic.Find(mnemonic)!)
        {
            var copy = Add(form.Renamed(synonym));
            if (textOnly || form.IsTextOnly || form.MethodName is not null)
            {
                copy.TextOnly();
            }
        }
    }

    public Form Add(Form form)
    {
        suffix ??= form.Suffix;
        form.Index = forms.Count;
        forms.Add(form);
        if (form.Kind == FormKind.Instruction)
        {
            executable.Add(form);
        }

        if (byMnemonic.Find(form.Mnemonic) is { } siblings)
        {
            siblings.Add(form);
        }
        else
        {
            byMnemonic.Set(form.Mnemonic, [form]);
        }

        return form;
    }

    public FieldSite SiteOf(long address, int length, int bitOffset, object? context) =>
        new(address, length, address + (bitOffset / UnitBits * UnitCells), context);

    private static int PatternBits(MemorySpace space) =>
        space.Digits > 0 ? space.Digits * DecimalDigits.BitsPerDigit : Math.Min(space.CellBits, Bits.MaxWidth);

    private Form Encoded(
        FormKind kind, string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder>? meaning)
    {
        ulong mask = 0;
        ulong value = 0;
        foreach (var piece in pattern.Pieces)
        {
            var lowBit = UnitBits - piece.Offset - piece.Width;
            var isInFirstUnit = lowBit >= 0;
            if (isInFirstUnit && piece is { Operand: null, IsIgnored: false })
            {
                mask |= Bits.Mask(piece.Width) << lowBit;
                value |= piece.Value << lowBit;
            }
        }

        return new Form(kind, mnemonic, Written(syntax), pattern, summary)
        {
            Meaning = meaning,
            FirstUnitMask = mask,
            FirstUnitValue = value,
        };
    }

    private Syntax Written(Syntax syntax) => WritesCalls ? syntax.AsCall() : syntax;

    /// <summary>Takes each suffix out of a word in turn, from the right, until what is left is a mnemonic that has it there.</summary>
    private List<Form>? FindWithSuffix(SuffixOperand operand, string text, int start, int length)
    {
        var letters = operand.Letters;
        for (var at = Math.Min(length - letters, LongestStem); at > 0; at--)
        {
            if (operand.Class.Find(text, start + at, letters) is null)
            {
                continue;
            }

            var plain = at + letters == length
                ? byMnemonic.Find(text, start, at)
                : byMnemonic.Find(text.Substring(start, length).Remove(at, letters));
            if (plain?.Exists(form => form.FindSuffix(text, start, length) is not null) == true)
            {
                return plain;
            }
        }

        return null;
    }
}
