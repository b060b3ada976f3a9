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
internal sealed class SourceWriter(LinkedProgram program, DisassemblyLabels labels, Disassembler withLabels)
{
    private const int LabelWidth = 8;
    private const int StatementWidth = 32;

    private readonly Machine machine = program.Machine;
    private readonly SourceStyle style = program.Machine.Dialect.Style;
    private readonly Disassembler withNumbers = new(program.Machine, integers: new IntegerPool(program.Image.LargeIntegers));
    private readonly StringBuilder text = new();

    /// <summary>For each line, the stretch that it belongs to, if any.</summary>
    public List<Stretch?> Lines { get; } = [];

    public string Write(IEnumerable<Stretch> stretches)
    {
        text.Append(machine.Dialect.LineComments[0]).Append(" @machine ").Append(machine.FullId).Append('\n');
        Lines.Add(null);
        Segment? segment = null;
        foreach (var stretch in stretches)
        {
            if (!ReferenceEquals(stretch.Segment, segment))
            {
                StartSegment(stretch.Segment, segment);
                segment = stretch.Segment;
            }

            WriteStretch(stretch);
        }

        if (style.End is { } end && program.Image.Entry is { } entry)
        {
            WriteDirectives(end.Replace("{entry}", withLabels.FormatAddress((long)entry)).Split('\n'));
        }

        return text.ToString();
    }

    private static string HexDigits(Stretch stretch)
    {
        var space = stretch.Segment.Space;
        if (space.CellBits == Bits.Unbounded)
        {
            return string.Empty;
        }

        return string.Concat(Enumerable.Range(0, (int)stretch.Length).Select(i => space.FormatCell(stretch[i])));
    }

    private void StartSegment(Segment segment, Segment? previous)
    {
        var origin = previous is null ? style.Start ?? style.Origin : style.Origin;
        if (style.Section is { } section)
        {
            WriteDirectives(section(segment, AlignmentOf(segment)));
        }
        else if (origin is not null)
        {
            WriteDirective(FillOrigin(origin, segment.Address));
        }
        else if (previous?.Space == segment.Space && segment.Address > previous.End)
        {
            var gap = new Stretch(previous, previous.End, (long)(segment.Address - previous.End)) { IsReserved = true };
            WriteZeros(owner: null, label: null, gap);
        }
    }

    private long AlignmentOf(Segment segment) => program.Modules
        .SelectMany(module => module.Sections)
        .Where(section => section.Name == segment.Name && section.Address == (long)segment.Address)
        .Select(section => section.Alignment)
        .DefaultIfEmpty(1)
        .Max();

    private string FillOrigin(string template, ulong address)
    {
        var page = Math.DivRem((long)address, style.PageSize, out var offset);
        return template
            .Replace("{page}", Numerals.Decimal(page))
            .Replace("{offset}", Numerals.Decimal(offset))
            .Replace("{address}", withNumbers.FormatHex(address))
            .Replace("{digits}", Numerals.Hex(address));
    }

    private void WriteStretch(Stretch stretch)
    {
        var label = labels.Find(stretch.Segment.Space, stretch.Address);
        if (stretch.IsReserved)
        {
            WriteZeros(stretch, label, stretch);
        }
        else if (stretch is { Instruction: { } instruction, Fidelity: not Fidelity.Data })
        {
            WriteLine(stretch, label, FormatInstruction(stretch, instruction), Comment(stretch, HexDigits(stretch)));
        }
        else
        {
            var note = stretch.Instruction is { } meant ? withLabels.Format(meant) : string.Empty;
            WriteData(stretch, label, stretch, note);
        }
    }

    private string FormatInstruction(Stretch stretch, DecodedInstruction instruction) => stretch.Fidelity switch
    {
        Fidelity.Labels => withLabels.Format(instruction),
        Fidelity.Literal => withNumbers.Format(DecodeWithoutAliases(stretch) ?? instruction),
        _ => withNumbers.Format(instruction),
    };

    private DecodedInstruction? DecodeWithoutAliases(Stretch stretch)
    {
        var set = machine.Instructions;
        return new Isa.Decoder(set, address => Stretch.ReadUnit(stretch.Segment, address, set.UnitCells)).Decode(stretch.Address);
    }

    private void WriteZeros(Stretch? owner, string? label, Stretch zeros)
    {
        if (style.Reserve is { } reserve)
        {
            WriteStorage(owner, label, zeros, reserve.Replace("{count}", withNumbers.FormatNumber(zeros.Length)), string.Empty);
        }
        else
        {
            WriteData(owner, label, zeros, string.Empty);
        }
    }

    private void WriteData(Stretch? owner, string? label, Stretch data, string note)
    {
        foreach (var part in data.Split(style.CellsPerLine, []))
        {
            WriteStorage(owner, label, part, FormatData(part), note);

            // These go on the first line only.
            label = null;
            note = string.Empty;
        }
    }

    private string FormatData(Stretch data)
    {
        var unit = machine.Instructions.UnitCells;
        var isWholeUnits = data.Address % (ulong)unit == 0 && data.Length % unit == 0;
        var inUnits = style.Units is not null && data.Segment.Kind == SectionKind.Code && isWholeUnits;
        var size = inUnits ? unit : 1;
        var isUnbounded = data.Segment.Space.CellBits == Bits.Unbounded;
        var values = Enumerable.Range(0, (int)data.Length / size)
            .Select(i => Stretch.ReadUnit(data.Segment, data.Address + (ulong)(i * size), size))
            .Select(value => isUnbounded ? withNumbers.FormatNumber((long)value, isUnbounded) : withNumbers.FormatHex(value));
        var template = (inUnits ? style.Units : style.Cells) ?? "{values}";
        return template.Replace("{values}", string.Join(",", values)).Replace("{digits}", HexDigits(data));
    }

    /// <summary>Writes a statement of data or reserved space, which may take its label as an operand.</summary>
    private void WriteStorage(Stretch? owner, string? label, Stretch part, string statement, string note)
    {
        if (statement.Contains("{name}"))
        {
            statement = statement.Replace("{name}", labels.Require(part.Segment.Space, part.Address));
            label = null;
        }

        WriteLine(owner, label, statement, Comment(part, note));
    }

    private string Comment(Stretch stretch, string note)
    {
        var address = stretch.Segment.Space.FormatAddress(stretch.Address);
        return $"{machine.Dialect.LineComments[0]} {address}  {note}";
    }

    private void WriteDirectives(IEnumerable<string> statements)
    {
        foreach (var statement in statements)
        {
            WriteDirective(statement);
        }
    }

    private void WriteDirective(string statement)
    {
        var tab = statement.IndexOf('\t');
        var label = tab < 0 ? null : statement.Substring(0, tab);
        WriteLine(owner: null, label, statement.Substring(tab + 1), string.Empty);
    }

    private void WriteLine(Stretch? owner, string? label, string statement, string comment)
    {
        var afterLabel = machine.Dialect.HasBareLabels ? " " : $"{machine.Dialect.LabelMark} ";
        var head = label is null ? string.Empty : label + afterLabel;
        if (head.Length > LabelWidth && !machine.Dialect.HasBareLabels)
        {
            text.Append(label).Append(machine.Dialect.LabelMark).Append('\n');
            Lines.Add(null);
            head = string.Empty;
        }

        text.Append($"{head.PadRight(LabelWidth)}{statement.PadRight(StatementWidth)}  {comment}".TrimEnd()).Append('\n');
        Lines.Add(owner);
    }
}
