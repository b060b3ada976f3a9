using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Cli.Display;

/// <summary>One of the page's files. They are the same for every program, whose text reaches the page only as data.</summary>
internal sealed record PageFile(string MediaType, byte[] Content)
{
    private const string Policy = "default-src 'none'; script-src 'self'; style-src 'self'; connect-src 'self'; img-src data:; "
        + "base-uri 'none'; form-action 'none'; frame-ancestors 'none'";

    public static PageFile? Find(string name) => name switch
    {
        "" => Load("display.html", "text/html"),
        "display.css" => Load(name, "text/css"),
        "display.js" => Load(name, "text/javascript"),
        _ => null,
    };

    public byte[] ToResponse(string status)
    {
        string[] head =
        [
            $"HTTP/1.1 {status}",
            $"Content-Type: {MediaType}; charset=utf-8",
            $"Content-Length: {Numerals.Decimal(Content.Length)}",
            $"Content-Security-Policy: {Policy}",
            "X-Content-Type-Options: nosniff",
            "Referrer-Policy: no-referrer",
            "Cache-Control: no-store",
            "Connection: close",
        ];
        return [.. Encoding.ASCII.GetBytes(string.Join("\r\n", head) + "\r\n\r\n"), .. Content];
    }

    private static PageFile Load(string name, string mediaType)
    {
        using var resource = typeof(PageFile).Assembly.GetManifestResourceStream(name)!;
        var content = new byte[resource.Length];
        resource.ReadExactly(content);
        return new PageFile(mediaType, content);
    }
}
