using System.Globalization;
using System.Text;

namespace AsmDsl.Editing.Transport;

/// <summary>
/// Messages that each follow a <c>Content-Length</c> header, as both editor protocols send them.
/// One thread reads, and any may write. Bytes that belong to no message are passed over, so a bad header costs one message at most.
/// </summary>
internal sealed class FramedStream(Stream input, Stream output)
{
    private const string LengthHeader = "Content-Length:";
    private const int LongestHeader = 1024;

    /// <summary>Room for the largest source file, with every character escaped.</summary>
    private const int LongestMessage = 1 << 28;

    private readonly Lock writing = new();
    private readonly byte[] buffer = new byte[1 << 14];
    private int position;
    private int filled;

    /// <summary>Waits for the next message and returns its body, or null when the input has ended.</summary>
    public byte[]? Read()
    {
        int? length = null;
        while (ReadLine() is { } line)
        {
            if (line.Length == 0 && length is { } known)
            {
                return ReadBody(known);
            }

            // After a message of the wrong length, the next header follows the rest of that message on one line.
            var header = line.LastIndexOf(LengthHeader, StringComparison.OrdinalIgnoreCase);
            if (header >= 0)
            {
                length = ParseLength(line.AsSpan(header + LengthHeader.Length));
            }
        }

        return null;
    }

    public void Write(ReadOnlySpan<byte> body)
    {
        var header = Encoding.ASCII.GetBytes(string.Create(CultureInfo.InvariantCulture, $"{LengthHeader} {body.Length}\r\n\r\n"));
        byte[] message = [.. header, .. body];
        lock (writing)
        {
            output.Write(message);
            output.Flush();
        }
    }

    private static int? ParseLength(ReadOnlySpan<char> text) =>
        int.TryParse(text.Trim(), NumberStyles.None, CultureInfo.InvariantCulture, out var length) && length <= LongestMessage
            ? length
            : null;

    /// <summary>The next line, or the end of it if it is very long.</summary>
    private string? ReadLine()
    {
        var line = new StringBuilder();
        while (TryFill())
        {
            var next = (char)buffer[position++];
            if (next == '\n')
            {
                return line.ToString().TrimEnd('\r');
            }

            if (line.Length == 2 * LongestHeader)
            {
                line.Remove(0, LongestHeader);
            }

            line.Append(next);
        }

        return null;
    }

    private byte[]? ReadBody(int length)
    {
        var body = GC.AllocateUninitializedArray<byte>(length);
        var done = 0;
        while (done < length)
        {
            if (!TryFill())
            {
                return null;
            }

            var count = Math.Min(length - done, filled - position);
            buffer.AsSpan(position, count).CopyTo(body.AsSpan(done));
            position += count;
            done += count;
        }

        return body;
    }

    private bool TryFill()
    {
        if (position == filled)
        {
            position = 0;
            filled = input.Read(buffer);
        }

        return position < filled;
    }
}
