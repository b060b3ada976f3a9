using System.Net.WebSockets;
using System.Text.Json;
using AsmDsl.Devices;

namespace AsmDsl.Cli.Display;

/// <summary>Passes what is done in one page to the machine. A message that makes no sense closes that page's socket.</summary>
internal sealed class PageInput(LiveDisplay display, WebSocket socket)
{
    private const int LongestMessage = 16 << 10;
    private const MouseFlags KnownFlags =
        MouseFlags.Buttons | MouseFlags.DoubleClick | MouseFlags.Shift | MouseFlags.Alt | MouseFlags.Control;

    private readonly HashSet<int> keysDown = [];
    private MouseState mouse;

    private LiveLink Link => display.Link;

    public async Task ReceiveAsync(CancellationToken cancellation)
    {
        try
        {
            var status = await ObeyUntilClosedAsync(cancellation);
            if (socket.State is WebSocketState.Open or WebSocketState.CloseReceived)
            {
                await socket.CloseOutputAsync(status, null, cancellation);
            }
        }
        finally
        {
            LetGo();
        }
    }

    private async Task<WebSocketCloseStatus> ObeyUntilClosedAsync(CancellationToken cancellation)
    {
        var message = new byte[LongestMessage];
        var length = 0;
        while (length < message.Length)
        {
            var part = await socket.ReceiveAsync(message.AsMemory(length), cancellation);
            if (part.MessageType == WebSocketMessageType.Close)
            {
                return WebSocketCloseStatus.NormalClosure;
            }

            length += part.Count;
            if (part.EndOfMessage)
            {
                if (!TryObey(message.AsMemory(0, length)))
                {
                    return WebSocketCloseStatus.InvalidPayloadData;
                }

                length = 0;
            }
        }

        return WebSocketCloseStatus.MessageTooBig;
    }

    private bool TryObey(ReadOnlyMemory<byte> json)
    {
        try
        {
            using var message = JsonDocument.Parse(json);
            Obey(message.RootElement);
            return true;
        }
        catch (Exception failure) when (failure is JsonException or InvalidOperationException or KeyNotFoundException or FormatException)
        {
            return false;
        }
    }

    private void Obey(JsonElement message)
    {
        switch (Text("type"))
        {
            case "text":
                Link.Type(Text("text"));
                break;
            case "line":
                display.Console.Append(Text("text") + "\n");
                Link.Type(Text("text") + "\n");
                break;
            case "down":
                keysDown.Add(Code());
                Link.Press(Code());
                break;
            case "up":
                keysDown.Remove(Code());
                Link.Release(Code());
                break;
            case "mouse":
                mouse = new MouseState(Number("x"), Number("y"), (MouseFlags)Number("flags") & KnownFlags);
                Link.SetMouse(mouse);
                break;
            case "speed":
                var speed = message.GetProperty("speed").GetDouble();
                Link.Speed = speed == 0 ? double.PositiveInfinity : Math.Min(speed, LiveDisplay.FastestSpeed);
                break;
            case "end":
                Link.CloseInput();
                break;
            case "stop":
                display.Stop();
                break;
            default:
                throw new FormatException("There is no such message.");
        }

        string Text(string name) => message.GetProperty(name).GetString() ?? throw new FormatException($"The {name} is null.");

        int Number(string name) => message.GetProperty(name).GetInt16();

        int Code() => message.GetProperty("code").GetByte();
    }

    /// <summary>A page that has gone can release nothing, so its keys and buttons would stay down for ever.</summary>
    private void LetGo()
    {
        foreach (var code in keysDown)
        {
            Link.Release(code);
        }

        if (mouse.Flags != MouseFlags.None)
        {
            Link.SetMouse(mouse with { Flags = MouseFlags.None });
        }
    }
}
