using AsmDsl.Describing.Operands;
using AsmDsl.Isa;
using AsmDsl.Text;
using static AsmDsl.Cli.Cards.MarkdownTable;

namespace AsmDsl.Cli.Cards;

/// <summary>The part of a reference card that lists what can be written: instructions, operands, modes and directives.</summary>
internal sealed class InstructionTables(InstructionSet set)
{
    /// <summary>Nobody wants to count more bits than this, so a longer run of fixed ones is shown as a number.</summary>
    private const int MostBinaryDigits = 31;

    private const int MostRegistersListed = 8;

    public IEnumerable<MarkdownTable> All()
    {
        const string Notation = "Bits start from the most significant. `name:5` is a field of five bits, `name[7:4]` is some of an "
            + "operand's bits, and `-` is a bit that the machine ignores.";
        const string DecimalNotation = "An instruction is a decimal number. `name:2` is a field of two digits, and `-` is a digit that "
            + "the machine ignores.";
        yield return Encoded(FormKind.Instruction, "Instructions", set.Digits > 0 ? DecimalNotation : Notation);
        yield return Encoded(FormKind.Alias, "Other ways to write them", introduction: null);
        yield return Expanded(FormKind.Synthetic, "Pseudo-instructions");

        var operands = set.Forms.Where(form => form.Kind != FormKind.Directive).SelectMany(OperandsOf).Distinct().ToList();
        yield return Operands(operands);
        yield return Modes(operands.OfType<ModeOperand>().Select(operand => operand.Table).Distinct());
        yield return Expanded(FormKind.Directive, "Directives");
    }

    private static IEnumerable<Operand> OperandsOf(Template template) => template.Operands.SelectMany(operand => operand switch
    {
        ModeOperand modes => modes.Modes.SelectMany(OperandsOf).Prepend(operand),
        _ => [operand],
    });

    private static MarkdownTable Operands(List<Operand> operands)
    {
        var table = new MarkdownTable("Operands", "operand", "is", "limits");
        foreach (var operand in operands.OrderBy(operand => operand.Name, StringComparer.OrdinalIgnoreCase))
        {
            table.Add(Code(operand.Name), Plain(operand.Summary), LimitsOf(operand));
        }

        return table;
    }

    private MarkdownTable Modes(IEnumerable<ModeTable> tables)
    {
        var table = new MarkdownTable("Addressing modes", "of", "written", "bits", "is");
        foreach (var modes in tables)
        {
            foreach (var mode in modes.Modes)
            {
                table.Add(Plain(modes.Name), Code(mode.Syntax.ToString()), BitsOf(mode), Plain(mode.Summary));
            }
        }

        return table;
    }

    private static string LimitsOf(Operand operand) => operand switch
    {
        RegisterOperand register => RegistersOf(register.Class),
        ModeOperand modes => $"a mode of {Plain(modes.Table.Name)}",
        WordOperand words => Codes([.. words.Words.Select(word => word.Text)]),
        RelativeOperand relative => $"reaches {RangeOf(relative)}",
        PagedOperand => "reaches one page",
        ValueOperand { IsUnbounded: true } => "any integer",
        ValueOperand value when value.Minimum > long.MinValue => RangeOf(value),
        _ => string.Empty,
    };

    private static string RangeOf(ValueOperand value) => $"{Numerals.Decimal(value.Minimum)} to {Numerals.Decimal(value.Maximum)}";

    private static string RegistersOf(RegisterClass registers)
    {
        var names = registers.Names.DistinctBy(known => known.Number).OrderBy(known => known.Number).Select(known => known.Name).ToList();
        return names.Count > MostRegistersListed ? $"{Code(names[0])} to {Code(names[^1])}" : Codes(names);
    }

    private string BitsOf(Template template) =>
        Code(string.Join(' ', template.Pattern!.Pieces.Select(piece => set.Digits > 0 ? DescribeDigits(piece) : Describe(piece))));

    private static string DescribeDigits(PatternPiece piece)
    {
        var digits = piece.Width / DecimalDigits.BitsPerDigit;
        return piece switch
        {
            { Operand: { } operand } => $"{operand.Name}:{digits}",
            { IsIgnored: true } => new string('-', digits),
            _ => Numerals.Hex(piece.Value, digits),
        };
    }

    private static string Describe(PatternPiece piece) => piece switch
    {
        { Operand: { } operand } when piece.Width == operand.Width => $"{operand.Name}:{piece.Width}",
        { Operand: { } operand, Width: 1 } => $"{operand.Name}[{piece.LowBit}]",
        { Operand: { } operand } => $"{operand.Name}[{piece.LowBit + piece.Width - 1}:{piece.LowBit}]",
        { IsIgnored: true } => new string('-', piece.Width),
        { Width: > MostBinaryDigits } => $"{piece.Value}:{piece.Width}",
        _ => Numerals.Binary(piece.Value, piece.Width),
    };

    private MarkdownTable Encoded(FormKind kind, string heading, string? introduction)
    {
        var table = new MarkdownTable(heading, "written", "bits", "does") { Introduction = introduction };
        foreach (var form in set.Forms.Where(form => form.Kind == kind))
        {
            table.Add(Code(form.ToString()), BitsOf(form), Plain(form.Summary));
        }

        return table;
    }

    private MarkdownTable Expanded(FormKind kind, string heading)
    {
        var table = new MarkdownTable(heading, "written", "does");
        foreach (var form in set.Forms.Where(form => form.Kind == kind))
        {
            table.Add(Code(form.ToString()), Plain(form.Summary));
        }

        return table;
    }
}
