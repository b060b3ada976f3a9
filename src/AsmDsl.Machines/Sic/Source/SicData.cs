using System.Globalization;
using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>The constants of data directives and literals: numbers, and bytes written as C'..', X'..' or F'..'.</summary>
internal sealed class SicData
{
    private readonly SicCpu cpu;

    public SicData(SicCpu cpu)
    {
        this.cpu = cpu;
        Byte = new Datum(this, 8, "byte");
        Word = new WordDatum(this);
    }

    /// <summary>An operand of BYTE. Its payload is a value or some bytes.</summary>
    public ValueOperand Byte { get; }

    /// <summary>An operand of WORD. Its payload is a value, or bytes that fill whole words.</summary>
    public ValueOperand Word { get; }

    private bool IsSicTools => cpu.Model == SicModel.SicTools;

    public static void Emit(Layout layout, ValueOperand operand, Argument datum)
    {
        if (datum.Payload is byte[] bytes)
        {
            layout.EmitBytes(bytes);
        }
        else
        {
            layout.EmitValue(operand, datum);
        }
    }

    /// <summary>The six bytes of a number that is written in decimal; null if it is too large.</summary>
    public byte[]? FloatBytes(string text)
    {
        if (!double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var number)
            || cpu.Floats.Encode(number) is not { } bits)
        {
            return null;
        }

        return [.. Enumerable.Range(1, SicCpu.FloatBytes).Select(i => (byte)(bits >> (8 * (SicCpu.FloatBytes - i))))];
    }

    /// <summary>Reads a constant in quotes, or returns null, having moved nowhere.</summary>
    public byte[]? ReadBytes(Scanner scanner)
    {
        var start = scanner.Position;
        var kind = char.ToUpperInvariant(scanner.Current);
        var quote = scanner.Peek(1);
        if ((kind, quote) is not (('C' or 'X' or 'F', '\'') or ('C', '"')))
        {
            return null;
        }

        scanner.Position++;
        var quoted = Literals.ReadQuoted(scanner, quote, hasEscapes: quote == '"');
        var bytes = quoted is null ? null : Decode(kind, quoted);
        if (bytes is { Length: > 0 })
        {
            return bytes;
        }

        scanner.Reject(start, kind switch
        {
            'C' => "C'..' needs at least one character",
            'X' => "X'..' needs two hex digits for each byte",
            _ => "F'..' needs a decimal number that fits an 11-bit exponent, such as F'1.5'",
        });
        scanner.Position = start;
        return null;
    }

    /// <summary>Reads what follows an equals sign. SicTools makes whole words of it, unless a prefix asks for bytes.</summary>
    public object? ReadLiteral(Scanner scanner)
    {
        if (!IsSicTools)
        {
            return Byte.Read(scanner);
        }

        var start = scanner.Position;
        if (ReadTypedFloat(scanner) is { } real)
        {
            return real;
        }

        foreach (var prefix in (string[])["BYTE", "B", "WORD", "W"])
        {
            scanner.Position = start;
            if (!scanner.LooksAt(prefix))
            {
                continue;
            }

            scanner.Position += prefix.Length;
            scanner.SkipAllBlanks();
            var asksForBytes = prefix[0] == 'B';
            switch (asksForBytes ? Byte.Read(scanner) : Word.Read(scanner))
            {
                case byte[] bytes:
                    return bytes;
                case NumberExpr number when !asksForBytes:
                    return number;
                case NumberExpr { Value: >= sbyte.MinValue and <= byte.MaxValue } number:
                    return new[] { (byte)number.Value };
            }
        }

        scanner.Position = start;
        return Word.Read(scanner);
    }

    private static byte[]? HexBytes(byte[] text)
    {
        var digits = Array.ConvertAll(text, digit => Literals.DigitValue((char)digit));
        if (digits.Length % 2 != 0 || digits.Any(digit => digit >= 16))
        {
            return null;
        }

        return [.. Enumerable.Range(0, digits.Length / 2).Select(i => (byte)((digits[2 * i] * 16) + digits[(2 * i) + 1]))];
    }

    /// <summary>Reads a literal such as <c>=FLOT 1.5</c>. Bytes in quotes are padded to whole floats.</summary>
    private byte[]? ReadTypedFloat(Scanner scanner)
    {
        const string Prefix = "FLOT";
        if (!scanner.LooksAt(Prefix))
        {
            return null;
        }

        scanner.Position += Prefix.Length;
        scanner.SkipAllBlanks();
        if (ReadBytes(scanner) is { } bytes)
        {
            return [.. bytes, .. new byte[Bits.AlignUp(bytes.Length, SicCpu.FloatBytes) - bytes.Length]];
        }

        return scanner.Dialect.ReadReal(scanner) is { } text ? FloatBytes(text) : null;
    }

    private byte[]? Decode(char kind, byte[] quoted) => kind switch
    {
        'C' => quoted,
        'X' => HexBytes(quoted),
        _ => RealBytes(Encoding.UTF8.GetString(quoted)),
    };

    // Words such as Infinity parse as numbers, but are none here.
    private byte[]? RealBytes(string text) => text.Any(char.IsDigit) ? FloatBytes(text) : null;

    private class Datum(SicData data, int width, string summary)
        : ValueOperand("value", width, -1L << (width - 1), (long)Bits.Mask(width), summary)
    {
        public override string Expected => "a value, C'..' or X'..'";

        public override object? Read(Scanner scanner)
        {
            // In a sum, such as C'A'+1, the constant is a number.
            var start = scanner.Position;
            var bytes = data.ReadBytes(scanner);
            var end = scanner.Position;
            scanner.Position = start;
            var value = base.Read(scanner);
            if (bytes is null || (value is not null && HasReadBeyond(scanner, end)))
            {
                return value;
            }

            scanner.Position = end;
            SicDialect.SkipToComma(scanner);
            var padding = new byte[Bits.AlignUp(bytes.Length, Width / 8) - bytes.Length];
            return data.IsSicTools ? (byte[])[.. bytes, .. padding] : [.. padding, .. bytes];
        }

        private static bool HasReadBeyond(Scanner scanner, int position) =>
            scanner.Position > position && scanner.Text.Substring(position, scanner.Position - position).Trim().Length > 0;
    }

    private sealed class WordDatum(SicData data) : Datum(data, SicCpu.WordBits, "24-bit word"), IRelocatable
    {
        public CellField Field { get; } = new(0, SicCpu.WordBytes, Bits.Mask(SicCpu.WordBits));
    }
}
