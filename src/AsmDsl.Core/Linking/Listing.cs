using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Writes each source line beside its address and cells, with its diagnostics under it, and then the symbols.</summary>
internal class Listing
{
    // Of one statement. The rest of a long fill would say nothing new.
    private const int MostRows = 1024;

    public static Listing Plain { get; } = new();

    /// <summary>The number of cells in one row.</summary>
    protected virtual int CellsPerRow(Machine machine) => machine.CodeSpace.CellBytes == 1 ? 4 : 1;

    public virtual string Write(LinkedProgram program)
    {
        var text = new StringBuilder();
        var listed = program.Modules.Where(module => module is { IsLibrary: false, Source: not null });
        var notes = new ListingNotes(text, program.Diagnostics);
        foreach (var file in listed.GroupBy(module => module.Source!))
        {
            WriteFile(text, notes, program.Machine, file.Key, file.SelectMany(module => module.Placements));
        }

        foreach (var records in program.Modules.Select(module => module.Records).OfType<SourceText>().Distinct())
        {
            WriteRecords(text, notes, records);
        }

        notes.WriteRest();
        WriteSymbols(text, program);
        return text.ToString();
    }

    /// <summary>Writes a load map: where each section went, where the program starts, and the symbols.</summary>
    public virtual string WriteMap(LinkedProgram program)
    {
        var machine = program.Machine;
        var text = new StringBuilder("Sections\n");
        foreach (var module in program.Modules)
        {
            var owner = module.IsLibrary ? "(library)" : (module.Source?.Path ?? module.Name);
            foreach (var section in module.Sections.Where(section => section.Length > 0))
            {
                var start = section.Address.GetValueOrDefault();
                var range = $"{FormatAddress(machine, start)} to {FormatAddress(machine, start + section.Length - 1)}";
                text.Append($"{range}  {section.Name}  {owner}".TrimEnd()).Append('\n');
            }
        }

        if (program.Image.Entry is { } entry)
        {
            text.Append("\nEntry\n").Append(FormatAddress(machine, (long)entry)).Append('\n');
        }

        WriteSymbols(text, program);
        return text.ToString();
    }

    /// <summary>The address and cells at the start of a row. The cells are none for reserved space.</summary>
    protected virtual string FormatCells(Machine machine, long address, IReadOnlyList<ulong> cells)
    {
        var space = machine.CodeSpace;
        var isUnbounded = space.CellBits == Bits.Unbounded;
        var digitsPerCell = space.FormatCell(0).Length;
        var contents = cells.Select(cell => isUnbounded ? Numerals.Decimal((long)cell) : space.FormatCell(cell));
        var width = Math.Min(8, CellsPerRow(machine) * digitsPerCell);
        return $"{FormatAddress(machine, address)}  {string.Concat(contents).PadRight(width)}";
    }

    protected virtual void WriteSymbols(StringBuilder text, LinkedProgram program)
    {
        text.Append("\nSymbols\n");
        foreach (var symbol in program.Image.Symbols.OrderBy(symbol => symbol.Name, StringComparer.Ordinal))
        {
            var value = symbol.Value < 0 ? Numerals.Decimal(symbol.Value) : FormatAddress(program.Machine, symbol.Value);
            text.Append(value).Append("  ").Append(symbol.Name).Append(symbol.IsExported ? " (exported)\n" : "\n");
        }
    }

    protected virtual string FormatAddress(Machine machine, long address) => machine.CodeSpace.FormatAddress((ulong)address);

    /// <summary>Echoes an object file as it came to the linker.</summary>
    private static void WriteRecords(StringBuilder text, ListingNotes notes, SourceText records)
    {
        for (var number = 1; number <= records.LineCount; number++)
        {
            if (records.Line(number) is { Length: > 0 } line)
            {
                notes.StartRow(records.Path, number);
                text.Append(line.Text).Append('\n');
            }
        }
    }

    /// <summary>The line of a macro's expansion that a placement comes from, if it comes from one.</summary>
    private static string? ExpansionOf(Placement placement, SourceText source)
    {
        if (placement.Span.Origin is not ExpandedText text || text.Path != source.Path)
        {
            return null;
        }

        // Text that was only copied, as by a repeat, has no note.
        var start = placement.Span.Start;
        return text.NoteAt(start) is null ? null : text.Line(text.LineAt(start)).Text.Trim();
    }

    private void WriteFile(StringBuilder text, ListingNotes notes, Machine machine, SourceText source, IEnumerable<Placement> placements)
    {
        var blank = new string(' ', FormatCells(machine, 0, []).Length);
        var listed = 0; // The last line of the source that has a row.
        foreach (var placement in placements)
        {
            var location = placement.Span.Location;
            var isInThisFile = location.Path == source.Path;
            var isNewLine = isInThisFile && location.Line > listed;
            string caption;
            if (isNewLine)
            {
                ListThrough(location.Line - 1);
                listed++;
                caption = source.Line(listed).Text;
            }
            else
            {
                // What belongs to an earlier line or another file, such as a literal or an included statement, shows its own text.
                var continuesLine = isInThisFile && location.Line == listed;
                caption = continuesLine ? string.Empty : placement.Span.Text;
            }

            if (ExpansionOf(placement, source) is { } expansion)
            {
                if (isNewLine)
                {
                    Row(blank, source.Path, listed, caption);
                }

                caption = $"+ {expansion}";
            }

            foreach (var row in Rows(machine, placement))
            {
                Row(row, location.Path, location.Line, caption);
                caption = string.Empty;
            }
        }

        var endsInNewline = source.Line(source.LineCount).Length == 0;
        ListThrough(endsInNewline ? source.LineCount - 1 : source.LineCount);

        void ListThrough(int line)
        {
            while (listed < line)
            {
                listed++;
                Row(blank, source.Path, listed, source.Line(listed).Text);
            }
        }

        void Row(string cells, string path, int line, string caption)
        {
            notes.StartRow(path, line);
            text.Append($"{cells} ({Numerals.Decimal(line),4}) {caption}".TrimEnd()).Append('\n');
        }
    }

    private IEnumerable<string> Rows(Machine machine, Placement placement)
    {
        if (placement.Kind is ContentKind.Reserved or ContentKind.Padding or ContentKind.Unknown)
        {
            yield return FormatCells(machine, placement.Address, []);
            yield break;
        }

        var perRow = CellsPerRow(machine);
        for (long done = 0; done < Math.Min(placement.Length, MostRows * perRow); done += perRow)
        {
            var first = placement.Offset + done;
            var count = (int)Math.Min(perRow, placement.Length - done);
            var cells = Enumerable.Range(0, count).Select(i => placement.Section.Cells[first + i]);
            yield return FormatCells(machine, placement.Address + done, [.. cells]);
        }
    }
}
