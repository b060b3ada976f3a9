using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Motorola S-records: lines of hex, each with a type, a length, an address, data and a checksum.</summary>
internal sealed class SRecords : ObjectFormat
{
    private const int BytesPerRecord = 32;

    // By type, from S0 to S9. There is no S4.
    private static readonly int[] AddressBytes = [2, 2, 3, 4, 0, 2, 3, 4, 3, 2];
    private static readonly string[] FileExtensions = [".s68", ".s19", ".s28", ".s37", ".srec", ".h68"];

    public override bool Recognizes(string path, byte[] content) =>
        Array.Exists(FileExtensions, extension => path.EndsWith(extension, StringComparison.OrdinalIgnoreCase))
        || StartsWithRecord(content);

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics)
    {
        var source = SourceDecoder.Decode(path, content);
        var module = new ObjectModule(new SymbolTable(machine.Dialect, diagnostics)) { AllowsOverlays = true };
        var records = 0L;
        var hasEnd = false;
        var previous = (End: -1L, EndsInOnes: false);
        var isDamaged = false;
        for (var number = 1; number <= source.LineCount; number++)
        {
            var line = source.Line(number);
            if (line.Text.Trim() is not { Length: > 0 } text)
            {
                continue;
            }

            var problem = Parse(text, out var type, out var address, out var data);
            var miscounts = type is 5 or 6 && address != records;
            if (miscounts && !isDamaged)
            {
                problem ??= $"this record counts {Numerals.Decimal(address)} data records, but there are {Numerals.Decimal(records)}";
            }

            if (problem is not null)
            {
                diagnostics.Report(Rules.DamagedObject, line, problem);
                isDamaged = true;
            }
            else if (type is >= 1 and <= 3)
            {
                // EASy68K writes both words of SIMHALT at the address of the first, and counts on its memory being all ones.
                var isRestOfSimhalt = data is [0xFF, 0xFF] && previous == (address + 2, true);
                address += isRestOfSimhalt ? 2 : 0;
                previous = (address + data.Length, data is [.., 0xFF, 0xFF]);
                records++;
                Load(machine, module, line, address, data);
            }
            else if (type is 5 or 6)
            {
                // A count shows as well as a start does that nothing is missing.
                hasEnd = true;
            }
            else if (type >= 7)
            {
                // Tools write zero for a program that names no start.
                hasEnd = true;
                module.IsMain = address != 0 || module.Sections.Exists(section => section.Origin == 0);
                module.Entry = module.IsMain ? new Argument(new NumberExpr(address), line) : null;
            }
        }

        if (!hasEnd && !isDamaged)
        {
            diagnostics.Report(Rules.DamagedObject, source.Line(source.LineCount),
                "the file has no count or start record (S5 to S9) to end it, so it may have been cut short");
        }

        return [module];
    }

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var image = program.Image;
        var text = new StringBuilder();
        var isWide = image.EndOf(image.Machine.CodeSpace) > 0x10000 || image.Entry > 0xFFFF;
        Append(text, 0, 0, Encoding.ASCII.GetBytes("68KPROG   20"));
        foreach (var segment in image.Segments)
        {
            for (var offset = 0; offset < segment.Cells.Count; offset += BytesPerRecord)
            {
                var data = new ArraySegment<byte>(segment.Cells.Bytes, offset, Math.Min(BytesPerRecord, segment.Cells.Count - offset));
                Append(text, isWide ? 2 : 1, segment.Address + (ulong)offset, data);
            }
        }

        Append(text, isWide ? 8 : 9, image.Entry ?? 0, []);
        return Encoding.ASCII.GetBytes(text.ToString());
    }

    private static bool StartsWithRecord(byte[] content) =>
        content is [(byte)'S', >= (byte)'0' and <= (byte)'3', ..]
        && content.Skip(2).TakeWhile(c => Literals.DigitValue((char)c) < 16).Count() >= 8;

    private static void Append(StringBuilder text, int type, ulong address, IReadOnlyCollection<byte> data)
    {
        var width = AddressBytes[type];
        var addressBytes = Enumerable.Range(1, width).Select(i => (byte)(address >> (8 * (width - i))));
        byte[] bytes = [(byte)(width + data.Count + 1), .. addressBytes, .. data];
        var digits = string.Concat(bytes.Append(Checksum(bytes)).Select(value => Numerals.Hex(value, 2)));
        text.Append('S').Append((char)('0' + type)).Append(digits).Append('\n');
    }

    private static byte Checksum(IEnumerable<byte> bytes) => (byte)~bytes.Sum(value => value);

    /// <summary>Takes a record apart, or says what is wrong with it.</summary>
    private static string? Parse(string text, out int type, out long address, out byte[] data)
    {
        type = text is ['S' or 's', var digit, ..] ? Literals.DigitValue(digit) : -1;
        address = 0;
        data = [];
        if (type is < 0 or 4 or > 9)
        {
            return "an S-record starts with S0 to S3 or S5 to S9";
        }

        if (text.Length % 2 != 0 || text.Skip(2).Any(c => Literals.DigitValue(c) >= 16))
        {
            return "after its type an S-record has only pairs of hex digits";
        }

        var width = AddressBytes[type];
        byte[] bytes = [.. Enumerable.Range(1, (text.Length / 2) - 1).Select(i => Convert.ToByte(text.Substring(2 * i, 2), 16))];
        if (bytes.Length < width + 2)
        {
            return "this record is too short to hold an address and a checksum";
        }

        if (bytes[0] != bytes.Length - 1)
        {
            var count = Numerals.Decimal(bytes.Length - 1);
            return $"this record says that {Numerals.Decimal(bytes[0])} bytes follow its length, but {count} do";
        }

        address = bytes.Skip(1).Take(width).Aggregate(0L, (value, next) => (value << 8) | next);
        data = [.. bytes.Skip(1 + width).Take(bytes.Length - width - 2)];
        var found = bytes[bytes.Length - 1];
        var expected = Checksum(bytes.Take(bytes.Length - 1));
        return found == expected
            ? null
            : $"the checksum is {Numerals.Hex(found, 2)}, but the record's bytes give {Numerals.Hex(expected, 2)}";
    }

    private static void Load(Machine machine, ObjectModule module, SourceSpan line, long address, byte[] data)
    {
        if (module.Sections is not [.., var section] || section.Origin + section.Length != address)
        {
            section = new Section("code", SectionKind.Code, machine.CodeSpace, address) { Span = line };
            module.Sections.Add(section);
        }

        foreach (var value in data)
        {
            section.Cells[section.Position++] = value;
        }

        section.Stored = section.Position;
        module.Placements.Add(new Placement(section, section.Position - data.Length, data.Length, ContentKind.Unknown, null, line));
    }
}
