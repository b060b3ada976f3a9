using System.Buffers;
using System.Text.Json;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Cli.Formats;

/// <summary>Writes an image as JSON, with a number for each addressable cell.</summary>
internal static class JsonImage
{
    public static byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var image = program.Image;
        var cells = image.Segments.Sum(segment => segment.Length);
        if (cells > Limits.ImageBytes)
        {
            var message = $"the program covers {cells} addresses, and json may list at most {Limits.ImageBytes}; use another format";
            diagnostics.Report(Rules.LimitExceeded, default, message);
            return [];
        }

        var buffer = new ArrayBufferWriter<byte>();
        using var json = new Utf8JsonWriter(buffer);
        json.WriteStartObject();
        json.WriteString("machine", image.Machine.Id);
        if (image.Entry is { } entry)
        {
            json.WriteNumber("entry", entry);
        }
        else
        {
            json.WriteNull("entry");
        }

        json.WriteStartArray("segments");
        var integers = new IntegerPool(image.LargeIntegers);
        foreach (var segment in image.Segments)
        {
            WriteSegment(json, segment, integers);
        }

        json.WriteEndArray();
        json.WriteStartObject("symbols");
        foreach (var symbol in image.Symbols.DistinctBy(symbol => symbol.Name))
        {
            json.WriteNumber(symbol.Name, symbol.Value);
        }

        json.WriteEndObject();
        json.WriteEndObject();
        json.Flush();
        return [.. buffer.WrittenSpan, (byte)'\n'];
    }

    private static void WriteSegment(Utf8JsonWriter json, Segment segment, IntegerPool integers)
    {
        json.WriteStartObject();
        json.WriteString("name", segment.Name);
        json.WriteNumber("address", segment.Address);
        json.WriteStartArray("units");
        for (long i = 0; i < segment.Length; i++)
        {
            var cell = segment.Cells[i];
            if (IntegerPool.IsSmall(cell))
            {
                json.WriteNumberValue((long)cell);
            }
            else
            {
                json.WriteRawValue(integers.Decode(cell).ToString(System.Globalization.CultureInfo.InvariantCulture));
            }
        }

        json.WriteEndArray();
        json.WriteEndObject();
    }
}
