using System.Text;

namespace AsmDsl.Text;

/// <summary>Turns files, as people really save them, into source text.</summary>
internal static class SourceDecoder
{
    private const char EndOfFileMark = '\u001A';
    private const char ByteOrderMark = '\uFEFF';
    private const int ShortFileBytes = 1 << 16;

    // The characters that Windows-1252 has where Latin-1 has control codes, from 0x80.
    private const string Windows1252 = "€\u0081‚ƒ„…†‡ˆ‰Š‹Œ\u008DŽ\u008F\u0090‘’“”•–—˜™š›œ\u009DžŸ";

    private static readonly Encoding StrictUtf8 = new UTF8Encoding(false, throwOnInvalidBytes: true);

    /// <summary>Decodes UTF-8 or UTF-16, with or without a byte-order mark. Bytes that are neither are taken as Windows-1252.</summary>
    public static SourceText Decode(string path, byte[] bytes)
    {
        var text = bytes switch
        {
            [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32.GetString(bytes),
            [0xFF, 0xFE, ..] or [not 0, 0, not 0, 0, ..] => Encoding.Unicode.GetString(bytes),
            [0xFE, 0xFF, ..] or [0, not 0, 0, not 0, ..] => Encoding.BigEndianUnicode.GetString(bytes),
            _ => TryDecodeShortAscii(bytes) ?? TryDecodeUtf8(bytes),
        };
        return FromText(path, text ?? DecodeWindows1252(bytes), bytes, isWindows1252: text is null);
    }

    /// <summary>The bytes that some text of a Windows-1252 file was saved as.</summary>
    public static byte[] EncodeWindows1252(string text) =>
        [.. text.Select(c => (byte)(Windows1252.IndexOf(c) is >= 0 and var index ? 0x80 + index : c))];

    /// <summary>Takes text that is decoded already, less the marks that editors leave at its ends.</summary>
    public static SourceText FromText(string path, string text, byte[]? bytes = null, bool isWindows1252 = false)
    {
        var end = text.Length;
        while (end > 0 && text[end - 1] is EndOfFileMark or '\r' or '\n')
        {
            end--;
        }

        var mark = text.IndexOf(EndOfFileMark, end);
        if (mark >= 0)
        {
            text = text.Substring(0, mark);
        }

        if (text is [ByteOrderMark, ..])
        {
            text = text.Substring(1);
        }

        return new SourceText(path, text) { Bytes = bytes, IsWindows1252 = isWindows1252 };
    }

    /// <summary>Loading the runtime's vectorised decoder takes longer than this, and makes a short run about 4% longer.</summary>
    private static string? TryDecodeShortAscii(byte[] bytes)
    {
        if (bytes.Length > ShortFileBytes)
        {
            return null;
        }

        var text = new char[bytes.Length];
        for (var i = 0; i < text.Length; i++)
        {
            if (bytes[i] > 0x7F)
            {
                return null;
            }

            text[i] = (char)bytes[i];
        }

        return new string(text);
    }

    private static string? TryDecodeUtf8(byte[] bytes)
    {
        try
        {
            return StrictUtf8.GetString(bytes);
        }
        catch (DecoderFallbackException)
        {
            return null;
        }
    }

    private static string DecodeWindows1252(byte[] bytes)
    {
        var markLength = bytes is [0xEF, 0xBB, 0xBF, ..] ? 3 : 0;
        return new string([.. bytes.Skip(markLength).Select(FromWindows1252)]);
    }

    private static char FromWindows1252(byte value) => value is >= 0x80 and < 0xA0 ? Windows1252[value - 0x80] : (char)value;
}
