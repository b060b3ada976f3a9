using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>Reads Wi11 object files. A segment is relocatable if it starts at zero, or if its X marks name it.</summary>
internal sealed class Wi11ObjectReader(Machine machine, DiagnosticBag diagnostics) : RecordReader(machine, diagnostics)
{
    private static readonly Wi11Address PageOffset = new("addr", "16-bit address")
    {
        Advice = "link the segments in another order or at another address, so that both are on one page",
    };

    private static readonly Wi11Word Word = new("16-bit word");

    private readonly List<(ObjectRecord Record, SourceSpan At, long Address, long Word, int Bits, Argument Name)> words = [];
    private readonly List<(Argument Name, long Address)> entries = [];
    private (ObjectRecord Record, long Address, long Length) header;

    protected override void ReadHeader(ObjectRecord record)
    {
        var kind = record.Take(1);
        if (kind is not ("H" or "M"))
        {
            throw record.Damaged("a segment must start with an H record");
        }

        (Module.IsMain, Module.Name) = (kind == "M", record.Text("the segment's name", Wi11ObjectFormat.NameLength));
        header = (record, record.Hex("the load address", 4), record.Hex("the length", 4));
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
            var (address, at, word) = (record.Hex("the address", 4), record.Last, record.Hex("the word", 4));
            var bits = record.Try("X16") ? 16 : record.Try("X9") ? 9 : 0;
            words.Add((record, at, address, word, bits, bits == 0 ? default : new Argument(record.Text("the symbol of the X record"), record.Last)));
        }
        else
        {
            throw record.Damaged($"'{record.Take(1)}' starts no record that can stand here; {Module.Name} needs N, T or E");
        }
    }

    protected override void ReadEnd(ObjectRecord record)
    {
        var home = header.Address;
        var isFixed = home != 0 && !words.Exists(word => word.Bits > 0 && word.Name.Name == Module.Name);
        var section = AddSection(header.Record, home, header.Length, isFixed);
        Module.LoadAddress = isFixed || home == 0 ? null : home;
        entries.ForEach(entry => Export(entry.Name.Name, At(entry.Address), entry.Name.Span));
        foreach (var (line, at, address, word, bits, name) in words)
        {
            var offset = OffsetIn(section, home, address, 1, at);
            Store(section, offset, [word], line.Span);
            if (bits > 0)
            {
                var own = bits == 16 ? word : home + ((word - home) & (Wi11Linking.PageSize - 1));
                var value = name.Name == Module.Name ? At(own) : Refer(name.Name, name.Span) + new NumberExpr(Bits.SignExtend((ulong)word, bits));
                Module.Fixups.Add(new FieldFixup(section, offset, bits == 16 ? Word : PageOffset, name with { Payload = value }, $"use of '{name.Name}'"));
            }
        }

        record.Take(1);
        Module.Entry = new Argument(At(record.Hex("the entry", 4)), record.Last);

        PlaceExpr At(long address) => new(section, address - home);
    }
}
