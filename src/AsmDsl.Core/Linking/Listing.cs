using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Writes each source line beside its address and cells, and then the symbols.</summary>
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
        foreach (var file in program.Modules.Where(module => !module.IsLibrary && module.Source is not null).GroupBy(module => module.Source!))
        {
            WriteFile(text, program.Machine, file.Key, file.SelectMany(module => module.Placements));
        }

        WriteSymbols(text, program);
        return text.ToString();
    }

    /// <summary>Writes a load map: where each section went, where the program starts, and the symbols.</summary>
    public virtual string WriteMap(LinkedProgram program)
    {
        var (text, machine) = (new StringBuilder("Sections\n"), program.Machine);
        foreach (var module in program.Modules)
        {
            foreach (var section in module.Sections.Where(section => section.Length > 0))
            {
                var (start, owner) = (section.Address.GetValueOrDefault(), module.IsLibrary ? "(library)" : module.Source?.Path ?? module.Name);
                text.Append($"{FormatAddress(machine, start)} to {FormatAddress(machine, start + section.Length - 1)}  {section.Name}  {owner}".TrimEnd()).Append('\n');
            }
        }

        text.Append(program.Image.Entry is { } entry ? $"\nEntry\n{FormatAddress(machine, (long)entry)}\n" : string.Empty);
        WriteSymbols(text, program);
        return text.ToString();
    }

    /// <summary>The address and cells at the start of a row. The cells are none for reserved space.</summary>
    protected virtual string FormatCells(Machine machine, long address, IReadOnlyList<ulong> cells)
    {
        var space = machine.CodeSpace;
        var contents = cells.Select(cell => space.CellBytes == 8 ? Numerals.Decimal((long)cell) : Numerals.Hex(cell, space.CellBytes * 2));
        return $"{FormatAddress(machine, address)}  {string.Concat(contents).PadRight(Math.Min(8, CellsPerRow(machine) * space.CellBytes * 2))}";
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

    protected virtual string FormatAddress(Machine machine, long address) => Numerals.Hex((ulong)address, Math.Min(8, (machine.CodeSpace.AddressBits + 3) / 4));

    /// <summary>The line of a macro's expansion that a placement comes from, if it comes from one.</summary>
    private static string? ExpansionOf(Placement placement, SourceText source) =>
        placement.Span.Origin is ExpandedText text && text.Path == source.Path && text.NoteAt(placement.Span.Start) is not null
            ? text.Line(text.LineAt(placement.Span.Start)).Text.Trim()
            : null;

    private void WriteFile(StringBuilder text, Machine machine, SourceText source, IEnumerable<Placement> placements)
    {
        var blank = new string(' ', FormatCells(machine, 0, []).Length);
        var listed = 0;
        foreach (var placement in placements)
        {
            var location = placement.Span.Location;
            var isNewLine = location.Path == source.Path && location.Line > listed;
            ListThrough(isNewLine ? location.Line - 1 : listed);

            // What belongs to no new line, such as a literal or an included statement, shows its own text.
            var caption = isNewLine ? source.Line(++listed).Text : location.Line == listed && location.Path == source.Path ? string.Empty : placement.Span.Text;
            if (ExpansionOf(placement, source) is { } expansion)
            {
                if (isNewLine)
                {
                    Row(blank, listed, caption);
                }

                caption = $"+ {expansion}";
            }

            foreach (var row in Rows(machine, placement))
            {
                Row(row, location.Line, caption);
                caption = string.Empty;
            }
        }

        ListThrough(source.LineCount - (source.Line(source.LineCount).Length == 0 ? 1 : 0));

        void ListThrough(int line)
        {
            while (listed < line)
            {
                Row(blank, ++listed, source.Line(listed).Text);
            }
        }

        void Row(string cells, int line, string caption) => text.Append($"{cells} ({Numerals.Decimal(line),4}) {caption}".TrimEnd()).Append('\n');
    }

    private IEnumerable<string> Rows(Machine machine, Placement placement)
    {
        if (placement.Kind is ContentKind.Reserved or ContentKind.Padding)
        {
            yield return FormatCells(machine, placement.Address, []);
            yield break;
        }

        var perRow = CellsPerRow(machine);
        for (long done = 0; done < Math.Min(placement.Length, MostRows * perRow); done += perRow)
        {
            var first = placement.Offset + done;
            var cells = Enumerable.Range(0, (int)Math.Min(perRow, placement.Length - done)).Select(i => placement.Section.Cells[first + i]);
            yield return FormatCells(machine, placement.Address + done, [.. cells]);
        }
    }
}
