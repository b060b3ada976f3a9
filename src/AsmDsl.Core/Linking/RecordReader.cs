using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>
/// Reads an object file that has one record on each line. Each module runs from a header record to an end record, which starts with E.
/// </summary>
internal abstract class RecordReader(Machine machine, DiagnosticBag diagnostics)
{
    private readonly List<ObjectModule> modules = [];
    private bool isOpen;

    protected ObjectModule Module => modules[modules.Count - 1];

    protected MemorySpace Space => machine.CodeSpace;

    /// <summary>The first line of a file that has anything on it, by which a format knows its files.</summary>
    public static string FirstLine(byte[] content)
    {
        const int Enough = 400;
        var start = new byte[Math.Min(content.Length, Enough)];
        Array.Copy(content, start, start.Length);
        var text = SourceDecoder.Decode(string.Empty, start).Text.TrimStart();
        return text.Split('\r', '\n')[0].TrimEnd();
    }

    /// <summary>Whether a file's name says that it is an object file, however damaged its first record is.</summary>
    public static bool HasObjectName(string path) =>
        path.EndsWith(".obj", StringComparison.OrdinalIgnoreCase) || path.EndsWith(".o", StringComparison.OrdinalIgnoreCase);

    public IReadOnlyList<ObjectModule> Read(string path, byte[] content)
    {
        var source = SourceDecoder.Decode(path, content);
        var last = source.Line(1);
        for (var line = 1; line <= source.LineCount && !diagnostics.IsFull; line++)
        {
            var record = new ObjectRecord(source.Line(line));
            if (record.AtEnd || IsComment(record))
            {
                continue;
            }

            last = record.Span;
            if (!TryRead(record))
            {
                return modules;
            }
        }

        if (isOpen)
        {
            Report(last, $"the file ends here, but {Module.Name} has no E record; it has been cut short");
        }
        else if (modules.Count == 0)
        {
            Report(last, "the object file has no records");
        }

        return modules;
    }

    /// <summary>Whether a line is no record, and is passed over.</summary>
    protected virtual bool IsComment(ObjectRecord record) => false;

    /// <summary>Reads the first record of a module, into <see cref="Module"/>.</summary>
    protected abstract void ReadHeader(ObjectRecord record);

    /// <summary>Reads a record between the header and the end.</summary>
    protected abstract void ReadBody(ObjectRecord record);

    /// <summary>Reads the record that starts with E, and finishes the module.</summary>
    protected abstract void ReadEnd(ObjectRecord record);

    /// <summary>Adds a section to the module, unless it would leave the memory.</summary>
    protected Section AddSection(ObjectRecord record, long address, long length, bool isFixed)
    {
        if ((ulong)(address + length) > Space.AddressMask + 1)
        {
            var lastAddress = Numerals.Hex(Space.AddressMask);
            throw record.Damaged($"{Module.Name} takes {Range(address, length)}, but the last address is {lastAddress}");
        }

        long? origin = isFixed ? address : null;
        var section = new Section(Module.Name!, SectionKind.Code, Space, origin) { Span = record.Span, Position = length };
        Module.Sections.Add(section);
        return section;
    }

    /// <summary>The offset of some cells in a section that the file has at <paramref name="home"/>.</summary>
    protected long OffsetIn(Section section, long home, long address, long cells, SourceSpan blamed)
    {
        if (address < home || address + cells > home + section.Length)
        {
            var message = $"{Range(address, cells)} is outside {Module.Name}, whose header gives it {Range(home, section.Length)}";
            throw new DamagedRecordException(blamed, message);
        }

        return address - home;
    }

    /// <summary>Gives cells their values. Nothing says whether they are instructions or data.</summary>
    protected void Store(Section section, long offset, IReadOnlyList<long> cells, SourceSpan record)
    {
        for (var i = 0; i < cells.Count; i++)
        {
            section.Cells[offset + i] = (ulong)cells[i];
        }

        section.Stored = Math.Max(section.Stored, offset + cells.Count);
        Module.Placements.Add(new Placement(section, offset, cells.Count, ContentKind.Unknown, null, record));
    }

    protected void Export(string name, Expr value, SourceSpan span)
    {
        Module.Symbols.Define(name, value, span);
        Module.Symbols.Declare(name, Visibility.Exported, span);
    }

    /// <summary>A use of a symbol, which comes from another module unless this one has defined it.</summary>
    protected Expr Refer(string name, SourceSpan span)
    {
        var symbol = Module.Symbols.Get(name);
        if (symbol is { Value: null, Visibility: Visibility.Local })
        {
            Module.Symbols.Declare(name, Visibility.Imported, span);
        }

        return new SymbolExpr(symbol, span);
    }

    private static string Range(long address, long cells) => cells switch
    {
        0 => "no addresses",
        1 => Numerals.Hex((ulong)address, 4),
        _ => $"{Numerals.Hex((ulong)address, 4)} to {Numerals.Hex((ulong)(address + cells - 1), 4)}",
    };

    /// <summary>Returns false after a damaged header, without which the rest of the file means nothing.</summary>
    private bool TryRead(ObjectRecord record)
    {
        var isHeader = !isOpen;
        try
        {
            if (isHeader)
            {
                modules.Add(new ObjectModule(new SymbolTable(machine.Dialect, diagnostics)) { Records = record.Span.Origin as SourceText });
                isOpen = true;
                ReadHeader(record);
            }
            else if (record.Next == 'E')
            {
                isOpen = false;
                ReadEnd(record);
            }
            else
            {
                ReadBody(record);
            }

            record.End();
            return true;
        }
        catch (DamagedRecordException damage)
        {
            Report(damage.Span, damage.Message);
            return !isHeader;
        }
    }

    private void Report(SourceSpan span, string message)
    {
        diagnostics.Report(Rules.DamagedObject, span, message);
        if (modules.Count > 0)
        {
            Module.MarkCutShort();
        }
    }
}
