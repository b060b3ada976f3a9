using System.Buffers;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Cli.Formats;

/// <summary>Writes Intel HEX with 32-bit addresses. They count bytes, so a machine of 16-bit words has its own doubled.</summary>
internal static class IntelHex
{
    private const int BytesPerRecord = 16;

    private enum RecordType : byte
    {
        Data = 0,
        End = 1,
        UpperAddress = 4,
        Entry = 5,
    }

    public static byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var text = new ArrayBufferWriter<byte>();
        var upper = 0UL;
        foreach (var segment in ByteImage.Loadable(program.Image, diagnostics))
        {
            var address = segment.Address * (ulong)segment.Space.CellBytes;
            var rest = ByteImage.BytesOf(segment).AsSpan();
            while (!rest.IsEmpty)
            {
                if (address >> 16 != upper)
                {
                    upper = address >> 16;
                    Append(text, RecordType.UpperAddress, 0, [(byte)(upper >> 8), (byte)upper]);
                }

                // A record has a 16-bit address, so it must not cross into the next 64 KiB.
                var room = Math.Min(BytesPerRecord, 0x10000 - (ushort)address);
                var count = Math.Min(room, rest.Length);
                Append(text, RecordType.Data, (ushort)address, rest[..count]);
                address += (ulong)count;
                rest = rest[count..];
            }
        }

        if (program.Image.Entry * (ulong)program.Machine.CodeSpace.CellBytes is { } entry)
        {
            Append(text, RecordType.Entry, 0, [(byte)(entry >> 24), (byte)(entry >> 16), (byte)(entry >> 8), (byte)entry]);
        }

        Append(text, RecordType.End, 0, []);
        return text.WrittenSpan.ToArray();
    }

    private static void Append(ArrayBufferWriter<byte> text, RecordType type, ushort address, ReadOnlySpan<byte> data)
    {
        // The last byte is a checksum, which makes the sum of them all zero.
        Span<byte> record = [(byte)data.Length, (byte)(address >> 8), (byte)address, (byte)type, .. data, 0];
        foreach (var value in record[..^1])
        {
            record[^1] -= value;
        }

        text.Write(":"u8);
        Convert.TryToHexString(record, text.GetSpan(record.Length * 2), out var written);
        text.Advance(written);
        text.Write("\n"u8);
    }
}
