using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>Reads Wi11 object files. No record says whether a segment is relocatable, so its contents must.</summary>
internal sealed class Wi11ObjectReader(Machine machine, DiagnosticBag diagnostics) : RecordReader(machine, diagnostics)
{
    private static readonly Wi11Address PageOffset = new("addr", "16-bit address")
    {
        Advice = "link the segments in another order or at another address, so that both are on one page",
    };

    private static readonly Wi11Word Word = new("16-bit word");

    private readonly List<TextRecord> words = [];
    private readonly List<(Argument Name, long Address)> entries = [];
    private (ObjectRecord Record, long Address, long Length) header;

    protected override void ReadHeader(ObjectRecord record)
    {
        var kind = record.Take(1);
        if (kind is not ("H" or "M"))
        {
            throw record.Damaged("a segment must start with an H record");
        }

        Module.IsMain = kind == "M";
        Module.Name = record.Text("the segment's name", Wi11ObjectFormat.NameLength);
        var address = record.Hex("the load address", 4);
        var length = record.Hex("the length", 4);
        header = (record, address, length);
        words.Clear();
        entries.Clear();
    }

    protected override void ReadBody(ObjectRecord record)
    {
        if (record.Try("N"))
        {
            record.Separators = "=";
            var name = new Argument(record.Text("the symbol"), record.Last);
            entries.Add((name, record.Hex($"the value of '{name.Name}'")));
        }
        else if (record.Try("T"))
        {
            words.Add(ReadText(record));
        }
        else
        {
            throw record.Damaged($"'{record.Take(1)}' starts no record that can stand here; {Module.Name} needs N, T or E");
        }
    }

    protected override void ReadEnd(ObjectRecord record)
    {
        var home = header.Address;
        var isFixed = IsFixed();
        var section = AddSection(header.Record, home, header.Length, isFixed);
        Module.LoadAddress = isFixed || home == 0 ? null : home;
        foreach (var (name, address) in entries)
        {
            Export(name.Name, At(section, address), name.Span);
        }

        foreach (var text in words)
        {
            AddWord(section, text);
        }

        record.Take(1);
        var start = record.Hex("the entry", 4);
        var isInSegment = start >= home && start <= home + header.Length;
        Expr entry = isInSegment ? At(section, start) : new NumberExpr(start);
        Module.Entry = new Argument(entry, record.Last);
    }

    private static TextRecord ReadText(ObjectRecord record)
    {
        var address = record.Hex("the address", 4);
        var addressSpan = record.Last;
        var word = record.Hex("the word", 4);
        return new TextRecord(record.Span, addressSpan, address, word, ReadMark(record));
    }

    private static RelocationMark? ReadMark(ObjectRecord record)
    {
        var isWholeWord = record.Try("X16");
        if (!isWholeWord && !record.Try("X9"))
        {
            return null;
        }

        var symbol = record.Text("the symbol of the X record");
        return new RelocationMark(isWholeWord ? 16 : 9, new Argument(symbol, record.Last));
    }

    /// <summary>Whether a word is LD, ST, JSR, JMP, LDI, STI, LEA or a branch that can be taken, all of which hold an address.</summary>
    private static bool HoldsAddress(long word) => word >> 12 is 0x2 or 0x3 or 0x4 or 0xA or 0xB or 0xE || word >> 9 is >= 1 and <= 7;

    /// <summary>A segment whose X marks name it can move. So can one at zero, unless something in it shows that it is absolute.</summary>
    private bool IsFixed()
    {
        if (words.Exists(text => text.Mark?.Symbol.Name == Module.Name))
        {
            return false;
        }

        if (header.Address != 0 || header.Length > Wi11Linking.PageSize)
        {
            return true;
        }

        // Where other segments can reach in, a word that looks like an instruction may be data.
        var standsAlone = entries.Count == 0 && words.TrueForAll(text => text.Mark is null);
        return standsAlone && words.Exists(text => HoldsAddress(text.Word));
    }

    private void AddWord(Section section, TextRecord text)
    {
        var offset = OffsetIn(section, header.Address, text.Address, 1, text.AddressSpan);
        Store(section, offset, [text.Word], text.Span);
        if (text.Mark is not { Symbol: var symbol } mark)
        {
            return;
        }

        var value = symbol.Name == Module.Name
            ? At(section, OwnAddress(text.Word, mark))
            : Refer(symbol.Name, symbol.Span) + new NumberExpr(Bits.SignExtend((ulong)text.Word, mark.Width));
        ValueOperand operand = mark.Width == 16 ? Word : PageOffset;
        Module.Fixups.Add(new FieldFixup(section, offset, operand, symbol with { Payload = value }, $"use of '{symbol.Name}'"));
    }

    // Nine bits name the one address within a page's length of the segment's start that ends in them.
    private long OwnAddress(long word, RelocationMark mark) =>
        mark.Width == 16 ? word : header.Address + ((word - header.Address) & (Wi11Linking.PageSize - 1));

    private PlaceExpr At(Section section, long address) => new(section, address - header.Address);

    private sealed record TextRecord(SourceSpan Span, SourceSpan AddressSpan, long Address, long Word, RelocationMark? Mark);

    /// <summary>An X mark: the linker adds the symbol's value to so many low bits of the word.</summary>
    private sealed record RelocationMark(int Width, Argument Symbol);
}
