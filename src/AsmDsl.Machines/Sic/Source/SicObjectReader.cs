using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>
/// Reads SIC object programs: dense, or with blanks or carets between the fields. A control section that starts at zero is relocatable.
/// </summary>
internal sealed class SicObjectReader(Machine machine, bool namesEveryEntry, DiagnosticBag diagnostics)
    : RecordReader(machine, diagnostics)
{
    private const int HeaderDigits = SicObjectFormat.HeaderDigits;

    private readonly Dictionary<(long Offset, int Nibbles), List<Modification>> modifications = [];
    private readonly Dictionary<string, string?> referenceNumbers = [];
    private string separators = string.Empty;
    private long home;

    private Section Section => Module.Sections[0];

    private int NameWidth => separators.Length > 0 ? int.MaxValue : SicObjectFormat.NameLength;

    // The book's figures put a line with a dot in place of the records that they leave out, and loaders pass over it.
    protected override bool IsComment(ObjectRecord record) => record.Span.Text.TrimStart() is ['.', ..];

    protected override void ReadHeader(ObjectRecord record)
    {
        var line = record.Span.Text;
        var isDense = line.Length > HeaderDigits && !line.Skip(line.Length - HeaderDigits).Any(c => c is ' ' or '\t' or '^');
        separators = isDense ? string.Empty : " \t^";
        record.Separators = separators;
        if (record.Take(1) != "H")
        {
            throw record.Damaged("a control section must start with an H record");
        }

        var nameWidth = isDense ? Math.Max(SicObjectFormat.NameLength, record.Remaining - HeaderDigits) : int.MaxValue;
        var name = record.Take(nameWidth).Trim();
        Module.Name = name.Length > 0 ? name : "code";
        home = record.Hex("the start address", 6);
        AddSection(record, home, record.Hex("the length", 6), isFixed: home != 0);
        modifications.Clear();
        referenceNumbers.Clear();
        referenceNumbers["01"] = null;
    }

    protected override void ReadBody(ObjectRecord record)
    {
        record.Separators = separators;
        switch (record.Take(1))
        {
            case "D":
                ReadDefinitions(record);
                break;
            case "R":
                ReadReferences(record);
                break;
            case "T":
                ReadText(record);
                break;
            case "M":
                ReadModification(record);
                break;
            case var other:
                throw record.Damaged($"'{other}' starts no record that can stand here; {Module.Name} needs D, R, T, M or E");
        }
    }

    protected override void ReadEnd(ObjectRecord record)
    {
        foreach (var modified in modifications)
        {
            Patch(modified.Key.Offset, modified.Key.Nibbles, modified.Value);
        }

        ModuleDirectives.ExportName(Module);
        record.Separators = separators;
        record.Take(1);
        if (!record.AtEnd)
        {
            var entry = record.Hex("the entry", 6);
            OffsetIn(Section, home, entry, 0, record.Last);

            // Where every section names an entry, doing so does not mark the main one.
            Module.IsMain = !namesEveryEntry;
            Module.Entry = new Argument(At(entry), record.Last);
        }
    }

    private PlaceExpr At(long address) => new(Section, address - home);

    /// <summary>Reads a name of a D or R record. Even a dense file may have blanks before it, as those of older SicTools do.</summary>
    private string ReadName(ObjectRecord record)
    {
        while (record.Next is ' ' or '\t')
        {
            record.Take(1);
        }

        return record.Text("a symbol", NameWidth);
    }

    private void ReadDefinitions(ObjectRecord record)
    {
        while (!record.AtEnd)
        {
            var name = ReadName(record);
            var span = record.Last;

            // In an absolute program some assemblers write the address, and others its distance from the start.
            var value = record.Hex($"the address of '{name}'", 6);
            Export(name, value < home ? At(home + value) : At(value), span);
        }
    }

    private void ReadReferences(ObjectRecord record)
    {
        while (!record.AtEnd)
        {
            var number = char.IsDigit(record.Next) ? record.Take(2) : string.Empty;
            var name = ReadName(record);
            referenceNumbers[number] = name;
            Refer(name, record.Last);
        }
    }

    private void ReadText(ObjectRecord record)
    {
        var address = record.Hex("the address", 6);
        var addressSpan = record.Last;
        var bytes = new long[record.Hex("the number of bytes", 2)];
        for (var i = 0; i < bytes.Length; i++)
        {
            bytes[i] = record.Hex($"byte {Numerals.Decimal(i + 1)} of {Numerals.Decimal(bytes.Length)}", 2);
        }

        Store(Section, OffsetIn(Section, home, address, bytes.Length, addressSpan), bytes, record.Span);
    }

    private void ReadModification(ObjectRecord record)
    {
        var address = record.Hex("the address", 6);
        var addressSpan = record.Last;
        var nibbles = (int)record.Hex("the length in half-bytes", 2);
        if (nibbles is < 1 or > 6)
        {
            throw record.Damaged($"a field has 1 to 6 half-bytes, not {Numerals.Decimal(nibbles)}");
        }

        var key = (OffsetIn(Section, home, address, (nibbles + 1) / 2, addressSpan), nibbles);
        var subtracts = record.Try("-");
        var name = subtracts || record.Try("+") ? record.Text("the symbol") : null;
        if (name is not null && referenceNumbers.TryGetValue(name, out var numbered))
        {
            name = numbered;
        }

        if (!modifications.TryGetValue(key, out var steps))
        {
            steps = [];
            modifications[key] = steps;
        }

        if (steps.Count == Limits.ExpressionDepth)
        {
            throw record.Damaged($"a field may have at most {Limits.ExpressionDepth} modifications");
        }

        var span = name is null ? record.Span : record.Last;
        steps.Add(new Modification(subtracts, name == Module.Name ? null : name, span));
    }

    private void Patch(long offset, int nibbles, List<Modification> steps)
    {
        // Four half-bytes are a standard address, whose top bit is x.
        var field = new ModifiedField(nibbles == 4 ? 15 : nibbles * 4);
        var written = (long)field.Field.Read(Section.Cells, offset);
        var isExternal = steps.Exists(step => step.Name is not null);

        // A small negative distance from an external symbol has wrapped round.
        var hasWrapped = isExternal && written > field.Maximum / 4 * 3;
        Expr value = new NumberExpr(hasWrapped ? written - field.Maximum - 1 : written);
        foreach (var (subtracts, name, span) in steps)
        {
            var term = name is null ? At(0) : Refer(name, span);
            value = subtracts ? value - term : value + term;
        }

        var blamed = steps.Find(step => step.Name is not null || !isExternal);
        Module.Fixups.Add(new FieldFixup(Section, offset, field, new Argument(value, blamed.Span), blamed.Name ?? Module.Name!));
    }

    /// <summary>One M record: it adds or subtracts an external symbol, or with no name the control section's own address.</summary>
    private readonly record struct Modification(bool Subtracts, string? Name, SourceSpan Span);

    private sealed class ModifiedField(int width) : ValueOperand("field", width, 0, (long)Bits.Mask(width), "field"), IRelocatable
    {
        public CellField Field { get; } = new(0, (width + 7) / 8, Bits.Mask(width));

        public override Problem? Encode(in FieldValue value, out ulong raw) =>
            base.Encode(value, out raw) is null || Width == SicCpu.WordBits ? null : new Problem(
                Rules.OutOfReach,
                $"where {value.Mnemonic} is loaded this address is {Numerals.Decimal(value.Number)}, "
                    + $"which does not fit {Width} bits; use format 4");
    }
}
