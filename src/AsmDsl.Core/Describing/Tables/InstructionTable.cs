using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.State;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Tables;

/// <summary>Reads the rows under <c>instructions</c>.</summary>
internal sealed class InstructionTable(Description description)
{
    private readonly List<RowBits> decoded = [];
    private readonly List<(Form Form, RowBits Bits)> spellings = [];
    private readonly Overlaps overlaps = new(description.Instructions.Digits > 0);

    /// <summary>The latest form of each mnemonic and shape.</summary>
    private readonly Dictionary<string, Form> byShape = [];

    /// <summary>Whether every row was read. If not, nothing can be blamed for needing an instruction that seems to be missing.</summary>
    public bool IsComplete { get; private set; }

    private InstructionSet Set => description.Instructions;

    public void ReadAll()
    {
        var rows = Rows.Under(description, "instructions");
        IsComplete = description.Mistakes.TryEach(rows, Read) && !description.Names.AreIncomplete;
        if (rows.Count == 0 && description.Mistakes.Count == 0)
        {
            description.ReportMissing("the line 'instructions', with rows indented under it");
        }

        if (description.Mistakes.Count == 0)
        {
            UnitReader.RequireIfInDoubt(description, decoded);
        }

        foreach (var (form, bits) in IsComplete ? spellings : [])
        {
            description.Mistakes.Try(() => CheckSpelling(form, bits));
        }
    }

    /// <summary>Makes a form the latest of its mnemonic and shape, and returns the one that was.</summary>
    public Form? Follow(Form form, RowSyntax syntax)
    {
        var key = $"{form.Mnemonic.ToUpperInvariant()} {syntax.Shape}";
        byShape.TryGetValue(key, out var earlier);
        byShape[key] = form;
        return earlier;
    }

    /// <summary>Checks that source can write each mnemonic, and settles the order in which it tries their rows.</summary>
    public void CheckMnemonics(Dialect dialect)
    {
        foreach (var row in description.Rows)
        {
            var mnemonic = row.Key.Mnemonic;
            if (new Scanner(dialect, new SourceText(string.Empty, mnemonic)).ReadMnemonic().Length < Math.Max(1, mnemonic.Length))
            {
                description.Mistakes.Report(DescriptionException.Impossible(row.Value, $"source cannot have '{mnemonic}' as a mnemonic"));
            }
        }

        foreach (var forms in description.Rows.Keys.Select(form => Set.Find(form.Mnemonic)!).Distinct())
        {
            var directives = forms.Where(form => form.Kind == FormKind.Directive);
            Form[] ordered = [.. RowSyntax.InMatchingOrder(forms.Except(directives)), .. directives];
            forms.Clear();
            forms.AddRange(ordered);
        }
    }

    private void Read(Line row)
    {
        var columns = Rows.Columns(row, "syntax", "bits", "summary", "meaning");
        var (mnemonic, rest) = Rows.SplitMnemonic(columns[0]);
        var syntax = RowSyntax.Read(rest, description.Names);
        var summary = Rows.SummaryOf(columns[2]);
        var numbers = new HashSet<long>();
        foreach (var variant in VariantsOf(mnemonic))
        {
            // The bits and the meaning can be wrong apart, and each is reported.
            RowBits? bits = null;
            var title = $"{variant.Mnemonic} {rest.Text}".TrimEnd();
            var reader = new BitsReader(description, syntax.Operands, headWidth: 0) { Suffix = variant.Suffix };
            description.Mistakes.Try(() => bits = reader.Read(columns[1], title));
            var meaning = numbers.Add(variant.Number) ? Rows.MeaningOf(row, columns[3]) : null;
            if (bits is not null && meaning is not null)
            {
                description.Mistakes.Try(() => overlaps.RequireNone(bits, decoded));
                decoded.Add(bits);
            }

            var body = meaning is null ? null : Bind(meaning, syntax, variant);
            Add(variant.Mnemonic, mnemonic, syntax, bits ?? throw DescriptionException.Consequence(), summary, body);
        }
    }

    private Typed Bind(Node meaning, RowSyntax syntax, Variant variant)
    {
        var binder = new Binder(description, syntax.Operands);
        if (variant.Suffix is var (suffix, _))
        {
            binder.Constants[suffix.Operand.Name] = Typed.Number(variant.Number);
        }

        return binder.Statements(meaning);
    }

    private void Add(string mnemonic, SourceSpan span, RowSyntax syntax, RowBits bits, string summary, Typed? body)
    {
        var form = body is null
            ? Set.Alias(mnemonic, syntax.ToSyntax(), bits.Pattern, summary)
            : Set.Instruction(mnemonic, syntax.ToSyntax(), bits.Pattern, summary, builder =>
            {
                var frame = new Frame(builder, description.CounterIsGeneral);
                body.Lift(frame);
                frame.Finish();
            });
        description.AddRow(form, span);
        if (bits.IsSpecial)
        {
            form.SpecialCase();
        }

        if (body is null)
        {
            spellings.Add((form, bits));
        }

        if (Follow(form, syntax) is { } earlier && syntax.HasValues)
        {
            earlier.OrElse(form);
        }
    }

    /// <summary>Disassembly shows a row without a meaning where it says more than the instruction does, as <c>nop</c> would.</summary>
    private void CheckSpelling(Form form, RowBits bits)
    {
        var spelled = overlaps.RequireSome(bits, decoded, other => other);
        var fixedBits = bits.Encoding.Fixed.Count;
        if (spelled.TrueForAll(other => other.Encoding.Fixed.Count < fixedBits && other.Pattern.Width == bits.Pattern.Width)
            && !form.Holes.Any(hole => hole is ModeOperand))
        {
            form.Preferred();
        }
    }

    /// <summary>The one instruction of a plain mnemonic, or one for each word of the operand in braces.</summary>
    private List<Variant> VariantsOf(SourceSpan mnemonic)
    {
        var text = mnemonic.Text;
        var open = text.IndexOf('{');
        if (open < 0)
        {
            return [new Variant(text, null, 0)];
        }

        var tokens = new TokenReader(mnemonic with { Start = mnemonic.Start + open + 1, Length = text.Length - open - 1 });
        var name = tokens.Name("an operand");
        tokens.Expect("}");
        var operand = description.Names.Require<DescribedOperand>(name, DeclarationKind.Operand, "operand");
        if (operand.Operand is not WordOperand words)
        {
            throw DescriptionException.Impossible(name.Span, "only an operand with 'names' can be a part of a mnemonic");
        }

        var stem = text.Remove(open);
        return [.. words.Words.Select(word => new Variant(stem + word.Text + tokens.Rest.Text, (operand, word.Bits), word.Number))];
    }

    private sealed record Variant(string Mnemonic, (DescribedOperand Operand, ulong Bits)? Suffix, long Number);
}
