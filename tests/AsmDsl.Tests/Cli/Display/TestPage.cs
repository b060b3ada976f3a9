using System.Net.WebSockets;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json;

namespace AsmDsl.Tests.Cli;

/// <summary>Stands in for the display's page: it keeps what the server has sent.</summary>
internal sealed class TestPage : IDisposable
{
    private readonly ClientWebSocket socket = new();
    private readonly CancellationTokenSource patience = new(TimeSpan.FromMinutes(1));

    public Dictionary<string, string> Latest { get; } = [];

    public string Output { get; private set; } = string.Empty;

    public List<int[]> Pictures { get; } = [];

    public WebSocketCloseStatus? CloseStatus => socket.CloseStatus;

    public static async Task<TestPage> OpenAsync(string address)
    {
        var page = new TestPage();
        page.socket.Options.Proxy = null;
        page.socket.Options.SetRequestHeader("Origin", new Uri(address).GetLeftPart(UriPartial.Authority));
        await page.socket.ConnectAsync(new Uri($"ws{address[4..]}socket"), page.patience.Token);
        return page;
    }

    public Task SendAsync(string json) => socket.SendAsync(Encoding.UTF8.GetBytes(json), WebSocketMessageType.Text, true, patience.Token);

    public Task CloseAsync() => socket.CloseAsync(WebSocketCloseStatus.NormalClosure, null, patience.Token);

    /// <summary>Takes messages until something holds, or else until the server closes the socket.</summary>
    public async Task ReceiveAsync(Func<bool>? until = null)
    {
        var buffer = new byte[1 << 21];
        var length = 0;
        while (until?.Invoke() != true && socket.State == WebSocketState.Open)
        {
            var part = await socket.ReceiveAsync(buffer.AsMemory(length), patience.Token);
            length += part.Count;
            if (part.EndOfMessage)
            {
                Keep(part.MessageType, buffer.AsSpan(0, length));
                length = 0;
            }
        }
    }

    public void Dispose()
    {
        socket.Dispose();
        patience.Dispose();
    }

    private void Keep(WebSocketMessageType type, ReadOnlySpan<byte> message)
    {
        if (type == WebSocketMessageType.Binary)
        {
            Pictures.Add(MemoryMarshal.Cast<byte, int>(message).ToArray());
        }
        else if (type == WebSocketMessageType.Text)
        {
            foreach (var change in JsonElement.Parse(message).EnumerateObject())
            {
                Latest[change.Name] = change.Value.ToString();
                Output += change.Name == "output" ? change.Value.ToString() : string.Empty;
            }
        }
    }
}
