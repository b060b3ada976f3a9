using System.Text;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Disassembling;

/// <summary>Writes stretches as source, and remembers which line holds which.</summary>
/// <param name="program">The program.</param>
/// <param name="labels">The names of addresses.</param>
/// <param name="withLabels">Formats an instruction with the labels that have a line of their own to stand on.</param>
internal sealed class SourceWriter(LinkedProgram program, LabelNames labels, Disassembler withLabels)
{
    private const int LabelWidth = 8, StatementWidth = 32;

    private readonly Machine machine = program.Machine;
    private readonly SourceStyle style = program.Machine.Dialect.Style;
    private readonly Disassembler withNumbers = new(program.Machine, integers: new IntegerPool(program.Image.LargeIntegers));
    private readonly StringBuilder text = new();

    /// <summary>For each line, the stretch that it belongs to, if any.</summary>
    public List<Stretch?> Lines { get; } = [];

    public string Write(IEnumerable<Stretch> stretches)
    {
        text.Append(machine.Dialect.LineComments[0]).Append(" @machine ").Append(machine.Id).Append('\n');
        Lines.Add(null);
        Segment? segment = null;
        foreach (var stretch in stretches)
        {
            if (!ReferenceEquals(stretch.Segment, segment))
            {
                Open(stretch.Segment, segment);
                segment = stretch.Segment;
            }

            Write(stretch);
        }

        if (style.End is { } end && program.Image.Entry is { } entry)
        {
            Array.ForEach(end.Replace("{entry}", withLabels.FormatAddress((long)entry)).Split('\n'), Directive);
        }

        return text.ToString();
    }

    private void Open(Segment segment, Segment? previous)
    {
        if (style.Section is { } section)
        {
            var placed = program.Modules.SelectMany(module => module.Sections).Where(found => found.Name == segment.Name && found.Address == (long)segment.Address);
            foreach (var statement in section(segment, placed.Select(found => found.Alignment).DefaultIfEmpty(1).Max()))
            {
                Directive(statement);
            }
        }
        else if (((previous is null ? style.Start : null) ?? style.Origin) is { } origin)
        {
            var page = Math.DivRem((long)segment.Address, style.PageSize, out var offset);
            origin = origin.Replace("{page}", Numerals.Decimal(page)).Replace("{offset}", Numerals.Decimal(offset));
            Directive(origin.Replace("{address}", withNumbers.FormatHex(segment.Address)).Replace("{digits}", Numerals.Hex(segment.Address)));
        }
        else if (previous?.Space == segment.Space && segment.Address > previous.End)
        {
            var gap = (long)(segment.Address - previous.End);
            Zeros(null, null, new Stretch(previous, previous.End, gap) { IsReserved = true });
        }
    }

    private void Write(Stretch stretch)
    {
        var label = labels.Find(stretch.Segment.Space, stretch.Address);
        if (stretch.IsReserved)
        {
            Zeros(stretch, label, stretch);
        }
        else if (stretch is { Instruction: { } instruction, Fidelity: not Fidelity.Data })
        {
            var unit = machine.Instructions.UnitCells;
            var literal = stretch.Fidelity == Fidelity.Literal
                ? new Isa.Decoder(machine.Instructions, at => Stretch.ReadUnit(stretch.Segment, at, unit)).Decode(stretch.Address)
                : null;
            Line(stretch, label, (stretch.Fidelity == Fidelity.Labels ? withLabels : withNumbers).Format(literal ?? instruction), Note(stretch, Digits(stretch)));
        }
        else
        {
            Data(stretch, label, stretch, stretch.Instruction is { } meant ? withLabels.Format(meant) : string.Empty);
        }
    }

    private void Zeros(Stretch? owner, string? label, Stretch zeros)
    {
        if (style.Reserve is { } reserve)
        {
            Named(owner, label, zeros, reserve.Replace("{count}", withNumbers.FormatNumber(zeros.Length)), string.Empty);
        }
        else
        {
            Data(owner, label, zeros, string.Empty);
        }
    }

    private void Data(Stretch? owner, string? label, Stretch data, string note)
    {
        var (unit, isUnbounded) = (machine.Instructions.UnitCells, data.Segment.Space.CellBits == Bits.Unbounded);
        foreach (var part in data.Split(style.CellsPerLine, []))
        {
            var inUnits = style.Units is not null && data.Segment.Kind == SectionKind.Code && part.Address % (ulong)unit == 0 && part.Length % unit == 0;
            var size = inUnits ? unit : 1;
            var values = Enumerable.Range(0, (int)part.Length / size)
                .Select(i => Stretch.ReadUnit(part.Segment, part.Address + (ulong)(i * size), size))
                .Select(value => isUnbounded ? withNumbers.FormatNumber((long)value, isUnbounded) : withNumbers.FormatHex(value));
            var statement = ((inUnits ? style.Units : style.Cells) ?? "{values}").Replace("{values}", string.Join(",", values));
            Named(owner, label, part, statement.Replace("{digits}", Digits(part)), note);
            (label, note) = (null, string.Empty);
        }
    }

    private void Named(Stretch? owner, string? label, Stretch part, string statement, string note)
    {
        var namesItself = statement.Contains("{name}");
        Line(
            owner, namesItself ? null : label, namesItself ? statement.Replace("{name}", labels.Require(part.Segment.Space, part.Address)) : statement, Note(part, note));
    }

    private static string Digits(Stretch stretch) => stretch.Segment.Space.CellBits == Bits.Unbounded
        ? string.Empty
        : string.Concat(Enumerable.Range(0, (int)stretch.Length).Select(i => Numerals.Hex(stretch[i], stretch.Segment.Space.CellBytes * 2)));

    private string Note(Stretch stretch, string note)
    {
        var address = Numerals.Hex(stretch.Address, Math.Min(8, (stretch.Segment.Space.AddressBits + 3) / 4));
        return $"{machine.Dialect.LineComments[0]} {address}  {note}";
    }

    private void Directive(string statement)
    {
        var tab = statement.IndexOf('\t');
        Line(null, tab < 0 ? null : statement.Substring(0, tab), statement.Substring(tab + 1), string.Empty);
    }

    private void Line(Stretch? owner, string? label, string statement, string note)
    {
        var head = label is null ? string.Empty : label + (machine.Dialect.HasBareLabels ? " " : ": ");
        if (head.Length > LabelWidth && !machine.Dialect.HasBareLabels)
        {
            text.Append(label).Append(":\n");
            Lines.Add(null);
            head = string.Empty;
        }

        text.Append($"{head.PadRight(LabelWidth)}{statement.PadRight(StatementWidth)}  {note}".TrimEnd()).Append('\n');
        Lines.Add(owner);
    }
}
