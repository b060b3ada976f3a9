using System.Text;

namespace AsmDsl.Cli.Display;

/// <summary>The first line and the headers of an HTTP request.</summary>
internal sealed class RequestHead(string method, string path, Dictionary<string, string> headers)
{
    // A browser sends the cookies of every other server on this computer too.
    private const int LongestHead = 32 << 10;

    public string Method => method;

    /// <summary>What was asked for, without any query.</summary>
    public string Path => path;

    public string? this[string header] => headers.GetValueOrDefault(header);

    /// <summary>Reads up to the blank line and no further. Gives null for what is malformed or too long.</summary>
    public static async Task<RequestHead?> ReadAsync(Stream stream, CancellationToken cancellation)
    {
        var bytes = new byte[LongestHead];
        for (var length = 1; length <= bytes.Length; length++)
        {
            await stream.ReadExactlyAsync(bytes.AsMemory(length - 1, 1), cancellation);
            if (bytes.AsSpan(0, length).EndsWith("\r\n\r\n"u8))
            {
                return Parse(Encoding.Latin1.GetString(bytes, 0, length).Split("\r\n", StringSplitOptions.RemoveEmptyEntries));
            }
        }

        return null;
    }

    private static RequestHead? Parse(string[] lines)
    {
        if (lines.FirstOrDefault()?.Split(' ') is not [var method, var target, "HTTP/1.1" or "HTTP/1.0"])
        {
            return null;
        }

        var headers = new Dictionary<string, string>(StringComparer.OrdinalIgnoreCase);
        foreach (var line in lines.Skip(1))
        {
            if (line.Split(':', 2, StringSplitOptions.TrimEntries) is not [var name, var value])
            {
                return null;
            }

            // A header that is repeated is a list, so a second Host or Origin matches nothing.
            headers[name] = headers.TryGetValue(name, out var earlier) ? $"{earlier}, {value}" : value;
        }

        return new RequestHead(method, target.Split('?')[0], headers);
    }
}
