using System.Net.WebSockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;
using AsmDsl.Devices;

namespace AsmDsl.Cli.Display;

/// <summary>Keeps one page up to date. It sends only the latest state, so a slow page misses frames and holds nothing up.</summary>
internal sealed class PageUpdates(LiveDisplay display, WebSocket socket)
{
    private static readonly TimeSpan Interval = TimeSpan.FromMilliseconds(15);

    // A character's bytes may come in two updates.
    private readonly Decoder decoder = Encoding.UTF8.GetDecoder();
    private long consolePosition;
    private Picture? sentPicture;
    private IReadOnlyList<string> sentRows = [];
    private double sentSpeed;

    public async Task SendAsync(CancellationToken cancellation)
    {
        await SendAsync(new JsonObject { ["title"] = display.Title }, cancellation);
        while (socket.State == WebSocketState.Open)
        {
            // It is read first, so that all that came before it is sent.
            var ending = display.Ending;
            var frame = display.Link.Frame;
            if (frame?.Picture is { } picture && ChangedRows(picture) is { } rows)
            {
                await socket.SendAsync(rows, WebSocketMessageType.Binary, endOfMessage: true, cancellation);
            }

            await SendAsync(Changes(frame, ending), cancellation);
            if (ending is not null)
            {
                await socket.CloseOutputAsync(WebSocketCloseStatus.NormalClosure, null, cancellation);
                return;
            }

            await Task.Delay(Interval, cancellation);
        }
    }

    private async Task SendAsync(JsonObject message, CancellationToken cancellation)
    {
        if (message.Count > 0)
        {
            var text = Encoding.UTF8.GetBytes(message.ToJsonString());
            await socket.SendAsync(text, WebSocketMessageType.Text, endOfMessage: true, cancellation);
        }
    }

    /// <summary>Words that give the width, the height, the first row that differs, and the pixels up to the last such row.</summary>
    private byte[]? ChangedRows(Picture picture)
    {
        var before = sentPicture;
        sentPicture = picture;
        var top = 0;
        var bottom = picture.Height;
        if (before?.Width == picture.Width && before.Height == picture.Height)
        {
            top = before == picture ? bottom : picture.Pixels.CommonPrefixLength(before.Pixels) / picture.Width;
            while (bottom > top && Rows(picture, bottom - 1, bottom).SequenceEqual(Rows(before, bottom - 1, bottom)))
            {
                bottom--;
            }
        }

        if (top == bottom)
        {
            return null;
        }

        int[] head = [picture.Width, picture.Height, top];
        return [.. MemoryMarshal.AsBytes(head.AsSpan()), .. MemoryMarshal.AsBytes(Rows(picture, top, bottom))];

        static ReadOnlySpan<uint> Rows(Picture of, int first, int end) => of.Pixels[(first * of.Width)..(end * of.Width)];
    }

    private JsonObject Changes(LiveFrame? frame, string? ending)
    {
        var changes = new JsonObject();
        if (frame is { IsTextPainted: false, TextRows: { } rows } && !rows.SequenceEqual(sentRows))
        {
            sentRows = rows;
            changes["text"] = string.Join('\n', rows);
        }

        if (display.Console.ReadFrom(ref consolePosition) is { Length: > 0 } bytes)
        {
            var characters = new char[Encoding.UTF8.GetMaxCharCount(bytes.Length)];
            changes["output"] = new string(characters, 0, decoder.GetChars(bytes, characters, flush: false));
        }

        if (display.Link.Speed is var speed && speed != sentSpeed)
        {
            sentSpeed = speed;
            changes["speed"] = double.IsInfinity(speed) ? 0 : speed;
        }

        if (ending is not null)
        {
            changes["ending"] = ending;
        }

        return changes;
    }
}
