using System.Diagnostics.CodeAnalysis;
using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Security.Cryptography;
using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Cli.Display;

/// <summary>Serves the page of a <see cref="LiveDisplay"/> to browsers on this computer.</summary>
/// <remarks>
/// Other users of the computer, and any site that the browser has open, can reach a loopback port. So a request must pass three checks:
/// <list type="bullet">
/// <item>Its path starts with a random token, which only <see cref="Address"/> has.</item>
/// <item>Its Host is this server, so a site cannot get in by pointing its own name at 127.0.0.1.</item>
/// <item>Its Origin, which a WebSocket must have, is this server too.</item>
/// </list>
/// </remarks>
internal sealed class DisplayServer : IDisposable
{
    private const int TokenDigits = 32;
    private const int MostConnections = 64;
    private const string SocketName = "socket";

    private static readonly TimeSpan RequestPatience = TimeSpan.FromSeconds(10);

    // How long the pages have to take the last frame.
    private static readonly TimeSpan ClosingPatience = TimeSpan.FromSeconds(3);

    private readonly LiveDisplay display;
    private readonly TcpListener listener = new(IPAddress.Loopback, port: 0);
    private readonly string token = RandomNumberGenerator.GetHexString(TokenDigits, lowercase: true);
    private readonly string[] hosts;
    private readonly CancellationTokenSource closing = new();
    private readonly TaskCompletionSource firstViewer = new(TaskCreationOptions.RunContinuationsAsynchronously);
    private int connections;
    private int viewers;

    /// <summary>Starts listening, on a port that the system chooses.</summary>
    public DisplayServer(LiveDisplay display)
    {
        this.display = display;
        listener.Start();
        var port = Numerals.Decimal(((IPEndPoint)listener.LocalEndpoint).Port);
        hosts = [$"127.0.0.1:{port}", $"localhost:{port}"];
        Address = $"http://{hosts[0]}/{token}/";
        _ = AcceptAsync(closing.Token);
    }

    /// <summary>The page's address. Whoever has it can watch the program and type to it.</summary>
    public string Address { get; }

    /// <summary>Completes when a page has first connected.</summary>
    public Task FirstViewer => firstViewer.Task;

    /// <summary>Stops serving. If the display has ended, the open pages are first given its last state.</summary>
    public void Dispose()
    {
        if (display.Ending is not null)
        {
            SpinWait.SpinUntil(() => Volatile.Read(ref viewers) == 0, ClosingPatience);
        }

        closing.Cancel();
        listener.Dispose();
        closing.Dispose();
    }

    private static bool IsLostConnection(Exception failure) =>
        failure is IOException or SocketException or WebSocketException or OperationCanceledException or ObjectDisposedException;

    [SuppressMessage("Security", "CA5350", Justification = "RFC 6455 prescribes SHA-1 here, and it protects nothing.")]
    private static string AnswerTo(string key) =>
        Convert.ToBase64String(SHA1.HashData(Encoding.ASCII.GetBytes(key + "258EAFA5-E914-47DA-95CA-C5AB0DC85B11")));

    private async Task AcceptAsync(CancellationToken closed)
    {
        while (!closed.IsCancellationRequested)
        {
            try
            {
                _ = ServeAsync(await listener.AcceptSocketAsync(closed), closed);
            }
            catch (Exception failure) when (IsLostConnection(failure))
            {
                // Either the server is closing, or one client gave up before it was accepted.
            }
        }
    }

    private async Task ServeAsync(Socket client, CancellationToken closed)
    {
        await using var stream = new NetworkStream(client, ownsSocket: true);
        try
        {
            if (Interlocked.Increment(ref connections) <= MostConnections)
            {
                client.NoDelay = true;
                using var patience = CancellationTokenSource.CreateLinkedTokenSource(closed);
                patience.CancelAfter(RequestPatience);
                await AnswerAsync(await RequestHead.ReadAsync(stream, patience.Token), stream, closed);
            }
        }
        catch (Exception failure) when (IsLostConnection(failure))
        {
            // A page may be closed at any time.
        }
        finally
        {
            Interlocked.Decrement(ref connections);
        }
    }

    private Task AnswerAsync(RequestHead? request, Stream stream, CancellationToken closed)
    {
        if (request is null)
        {
            return RefuseAsync("400 Bad Request");
        }

        if (!IsFromOwnPage(request) || NameAfterToken(request.Path) is not { } name)
        {
            return RefuseAsync("403 Forbidden");
        }

        if (request.Method != "GET")
        {
            return RefuseAsync("405 Method Not Allowed");
        }

        if (name != SocketName)
        {
            return PageFile.Find(name) is { } file ? SendAsync("200 OK", file) : RefuseAsync("404 Not Found");
        }

        if (request["Origin"] is null)
        {
            return RefuseAsync("403 Forbidden");
        }

        return request["Sec-WebSocket-Key"] is { } key ? ShowAsync(key, stream, closed) : RefuseAsync("400 Bad Request");

        Task RefuseAsync(string status) => SendAsync(status, new PageFile("text/plain", Encoding.ASCII.GetBytes(status + "\n")));

        Task SendAsync(string status, PageFile file) => stream.WriteAsync(file.ToResponse(status), closed).AsTask();
    }

    private bool IsFromOwnPage(RequestHead request)
    {
        var host = request["Host"];
        var origin = request["Origin"];
        return hosts.Contains(host) && (origin is null || origin == $"http://{host}");
    }

    /// <summary>The rest of a path that starts with the token; otherwise null.</summary>
    private string? NameAfterToken(string path)
    {
        if (path.Split('/', 3) is not ["", var given, var name])
        {
            return null;
        }

        return CryptographicOperations.FixedTimeEquals(Encoding.UTF8.GetBytes(given), Encoding.UTF8.GetBytes(token)) ? name : null;
    }

    private async Task ShowAsync(string key, Stream stream, CancellationToken closed)
    {
        Interlocked.Increment(ref viewers);
        try
        {
            var head = "HTTP/1.1 101 Switching Protocols\r\nUpgrade: websocket\r\nConnection: Upgrade\r\n"
                + $"Sec-WebSocket-Accept: {AnswerTo(key)}\r\n\r\n";
            await stream.WriteAsync(Encoding.ASCII.GetBytes(head), closed);
            using var socket = WebSocket.CreateFromStream(stream, new WebSocketCreationOptions { IsServer = true });
            firstViewer.TrySetResult();

            // Each direction ends when the socket closes, so neither outlasts the other for long.
            await Task.WhenAll(new PageUpdates(display, socket).SendAsync(closed), new PageInput(display, socket).ReceiveAsync(closed));
        }
        finally
        {
            Interlocked.Decrement(ref viewers);
        }
    }
}
