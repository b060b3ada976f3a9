using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>Reads FICKELL object files and load modules. A module gets one section for each page that it uses.</summary>
internal sealed class FickellObjectReader(Machine machine, DiagnosticBag diagnostics) : RecordReader(machine, diagnostics)
{
    private static readonly FickellAddress DataAddress = new();
    private static readonly FickellAddress CodeAddress = new() { IsCode = true };

    private readonly List<(string Name, long Address, SourceSpan Span)> links = [];
    private readonly SortedDictionary<long, Word> words = [];
    private readonly Dictionary<long, Section> pages = [];
    private readonly Dictionary<char, int> counts = [];
    private (ObjectRecord Record, long Start, long Length, long Entry, bool IsLoadModule) header;

    protected override void ReadHeader(ObjectRecord record)
    {
        record.Separators = ":";
        if (record.Take(int.MaxValue) != "H")
        {
            throw record.Damaged("a module must start with an H record");
        }

        Module.Name = record.Text("the module's name");
        var isLoadModule = record.Span.Text.Contains(FickellObjectFormat.Linker);
        var start = ReadPlace(record);

        // The two kinds of file have these two fields in opposite orders.
        var first = record.Hex(isLoadModule ? "the entry" : "the length", 4);
        var second = record.Hex(isLoadModule ? "the length" : "the entry", 4);
        header = isLoadModule ? (record, start, second, first, true) : (record, start, first, second, false);
        links.Clear();
        words.Clear();
        pages.Clear();
        counts.Clear();

        // The time, the version and the tool say nothing about the program.
        var last = string.Empty;
        while (!record.AtEnd)
        {
            last = record.Take(int.MaxValue);
        }

        CheckName(record, last);
    }

    protected override void ReadBody(ObjectRecord record)
    {
        record.Separators = ":";
        var kind = record.Take(int.MaxValue);
        counts[kind.FirstOrDefault()] = CountOf(kind.FirstOrDefault()) + 1;
        switch (kind)
        {
            case "L":
                var name = record.Text("the entry's name");
                var span = record.Last;
                links.Add((name, ReadPlace(record), span));
                break;
            case "T":
                ReadText(record);
                break;
            case "M":
                ReadModification(record);
                break;
            default:
                throw record.Damaged($"'{kind}' starts no record that can stand here; {Module.Name} needs L, T, M or E");
        }

        CheckName(record, record.Text("the module's name"));
    }

    protected override void ReadEnd(ObjectRecord record)
    {
        AddSections();
        foreach (var word in words)
        {
            AddWord(word.Key, word.Value);
        }

        foreach (var link in links.Where(link => link.Name != Module.Name || link.Address != header.Start))
        {
            Export(link.Name, At(link.Address), link.Span);
        }

        ModuleDirectives.ExportName(Module);
        Module.Entry = new Argument(At(header.Entry), header.Record.Span);

        record.Separators = ":";
        record.Take(1);
        CheckCount(record, "records", counts.Values.Sum() + 2);
        foreach (var kind in header.IsLoadModule ? "T" : "LTM")
        {
            CheckCount(record, $"{kind} records", CountOf(kind));
        }

        CheckName(record, record.Text("the module's name"));
        var wrong = words.Values.FirstOrDefault(word => word.Flag == "M" && word.Steps.Count != word.Promised);
        if (wrong is not null && !Module.IsIncomplete)
        {
            var found = Numerals.Decimal(wrong.Steps.Count);
            throw new DamagedRecordException(wrong.Record,
                $"this word needs {Numerals.Decimal(wrong.Promised)} adjustments, but its M records have {found}");
        }
    }

    private static long ReadPlace(ObjectRecord record)
    {
        var place = record.Hex("the page and location", 6);
        var page = place >> 16;
        var location = (ushort)place;
        return page < FickellCpu.Pages && location < FickellCpu.PageSize
            ? (page * FickellCpu.PageSize) + location
            : throw record.Damaged("a page is 00 to 03, and a location 0000 to 0FFF");
    }

    private int CountOf(char kind) => counts.TryGetValue(kind, out var count) ? count : 0;

    private void CheckCount(ObjectRecord record, string what, int found)
    {
        var said = record.Hex($"the number of {what}", 4);
        if (said != found && !Module.IsIncomplete)
        {
            throw record.Damaged($"{Module.Name} should have {Numerals.Decimal(said)} {what}, but has {Numerals.Decimal(found)}");
        }
    }

    private void CheckName(ObjectRecord record, string name)
    {
        if (name != Module.Name)
        {
            throw record.Damaged($"the record must end with its module's name, '{Module.Name}', not '{name}'");
        }
    }

    private void ReadText(ObjectRecord record)
    {
        var address = ReadPlace(record);
        var value = record.Hex("the word", 8);
        var flag = header.IsLoadModule ? "A" : record.Text("the flag");
        if (flag is not ("A" or "R" or "M"))
        {
            throw record.Damaged($"the flag must be A, R or M, not '{flag}'");
        }

        words[address] = new Word(record.Span, value, flag, header.IsLoadModule ? 0 : record.Hex("the number of adjustments", 1));
    }

    private void ReadModification(ObjectRecord record)
    {
        if (!words.TryGetValue(ReadPlace(record), out var word) || word.Flag != "M")
        {
            // After a damaged T record this would only say the same again.
            word = Module.IsIncomplete
                ? new Word(record.Span, 0, "M", long.MaxValue)
                : throw record.Damaged("no T record before this one has that address and the flag M");
        }

        while (record.Next is '+' or '-')
        {
            word.Steps.Add((record.Take(1) == "-", record.Text("the label"), record.Last));
            if (word.Steps.Count > word.Promised)
            {
                throw record.Damaged($"the word's T record allows {Numerals.Decimal(word.Promised)} adjustments, and this is one more");
            }
        }
    }

    private void AddSections()
    {
        var start = header.Start;
        var end = header.Start + header.Length;
        var isOnOnePage = header.Length > 0 && start / FickellCpu.PageSize == (end - 1) / FickellCpu.PageSize;
        var isOneRun = isOnOnePage && words.Keys.All(address => address >= start && address < end);
        var ends = isOneRun ? [start, end - 1] : words.Keys.ToArray();

        // The page of the start comes first, even if nothing is on it.
        foreach (var page in ends.Prepend(start).Select(address => address / FickellCpu.PageSize).Distinct())
        {
            var used = ends.Where(address => address / FickellCpu.PageSize == page).ToArray();
            var first = used.DefaultIfEmpty(start).Min();
            var length = used.Length > 0 ? used.Max() + 1 - first : 0;
            pages[page] = AddSection(header.Record, first, length, isFixed: true);
        }
    }

    private void AddWord(long address, Word word)
    {
        var place = At(address);
        var isMarked = word.Flag == "M" && word.Value >> 16 == FickellObjectFormat.InstructionMark >> 16;
        Store(place.Section, place.Offset, [isMarked ? word.Value & ~FickellObjectFormat.InstructionMark : word.Value], word.Record);
        if (word.Flag == "A")
        {
            return;
        }

        var value = OwnPartOf(word, place);
        var externals = word.Steps.FindAll(step => step.Name != Module.Name);
        foreach (var step in externals)
        {
            var label = Refer(step.Name, step.Span);
            value = step.Subtracts ? value - label : value + label;
        }

        var what = externals.Count > 0 ? $"the use of '{externals[0].Name}'" : "this word";
        var span = externals.Count > 0 ? externals[0].Span : word.Record;
        Module.Fixups.Add(new FieldFixup(place.Section, place.Offset, OperandOf(word), new Argument(value, span), what));
    }

    private static ValueOperand OperandOf(Word word)
    {
        if (FickellObjectFormat.IsConstant(word.Value))
        {
            return FickellAddressConstant.Sum;
        }

        var isJump = word.Value >> 29 == 0b100;
        return isJump ? CodeAddress : DataAddress;
    }

    /// <summary>What the word's field holds, moved as often as its records add this module's own address.</summary>
    private Expr OwnPartOf(Word word, PlaceExpr place)
    {
        var ownSteps = word.Steps.Where(step => step.Name == Module.Name);
        var moves = word.Flag == "R" ? 1 : ownSteps.Sum(step => step.Subtracts ? -1 : 1);
        var isConstant = FickellObjectFormat.IsConstant(word.Value);
        var written = isConstant ? (int)word.Value : (long)FickellAddress.PageAndS.Read(place.Section.Cells, place.Offset);

        // A small negative distance from an external label has wrapped round.
        if (!isConstant && moves == 0 && written > FickellCpu.MemorySize - FickellCpu.PageSize)
        {
            written -= FickellCpu.MemorySize;
        }

        var pageStart = FickellObjectFormat.PageFor(written, moves, header.Start / FickellCpu.PageSize) * FickellCpu.PageSize;
        var shift = At(pageStart) - new NumberExpr(pageStart);
        Expr value = new NumberExpr(written);
        for (var i = 0; i < Math.Abs(moves); i++)
        {
            value = moves > 0 ? value + shift : value - shift;
        }

        return value;
    }

    private PlaceExpr At(long address)
    {
        var page = Math.Min(address / FickellCpu.PageSize, FickellCpu.Pages - 1);
        if (!pages.TryGetValue(page, out var section))
        {
            section = AddSection(header.Record, page * FickellCpu.PageSize, 0, isFixed: true);
            pages[page] = section;
        }

        return new PlaceExpr(section, address - FickellLinking.HomeOf(section));
    }

    private sealed record Word(SourceSpan Record, long Value, string Flag, long Promised)
    {
        public List<(bool Subtracts, string Name, SourceSpan Span)> Steps { get; } = [];
    }
}
