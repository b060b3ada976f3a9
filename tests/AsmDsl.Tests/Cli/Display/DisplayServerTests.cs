using System.Net;
using System.Net.Sockets;
using System.Net.WebSockets;
using System.Text;
using AsmDsl.Cli.Display;
using AsmDsl.Devices;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Cli;

public sealed class DisplayServerTests : IDisposable
{
    private const string Upgrade = "Upgrade: websocket\nConnection: Upgrade\nSec-WebSocket-Key: dGhlIHNhbXBsZSBub25jZQ==";

    private readonly LiveDisplay display = new("a.asm", stop: () => { });
    private readonly DisplayServer server;

    public DisplayServerTests() => server = new DisplayServer(display);

    public void Dispose() => server.Dispose();

    [Fact]
    public void TheAddressIsOnLoopbackAndHasAFreshToken()
    {
        using var other = new DisplayServer(display);

        Assert.Matches(@"^http://127\.0\.0\.1:\d+/[0-9a-f]{32}/$", server.Address);
        Assert.NotEqual(new Uri(other.Address).AbsolutePath, new Uri(server.Address).AbsolutePath);
    }

    [Theory]
    [InlineData("GET /TOKEN/ HTTP/1.1\nHost: 127.0.0.1:PORT", 200)]
    [InlineData("GET /TOKEN/display.js?x HTTP/1.1\nhost: localhost:PORT\nOrigin: http://localhost:PORT", 200)]
    [InlineData("GET / HTTP/1.1\nHost: 127.0.0.1:PORT", 403)]
    [InlineData("GET // HTTP/1.1\nHost: 127.0.0.1:PORT", 403)]
    [InlineData("GET /00000000000000000000000000000000/ HTTP/1.1\nHost: 127.0.0.1:PORT", 403)]
    [InlineData("GET /TOKEN/ HTTP/1.1", 403)]
    [InlineData("GET /TOKEN/ HTTP/1.1\nHost: other.invalid:PORT", 403)]
    [InlineData("GET /TOKEN/ HTTP/1.1\nHost: other.invalid\nHost: 127.0.0.1:PORT", 403)]
    [InlineData("GET /TOKEN/ HTTP/1.1\nHost: 127.0.0.1:PORT\nOrigin: null", 403)]
    [InlineData("GET /TOKEN/socket HTTP/1.1\nHost: 127.0.0.1:PORT\n" + Upgrade, 403)]
    [InlineData("GET /TOKEN/socket HTTP/1.1\nHost: 127.0.0.1:PORT\nOrigin: http://other.invalid\n" + Upgrade, 403)]
    [InlineData("GET /TOKEN/socket HTTP/1.1\nHost: 127.0.0.1:PORT\nOrigin: http://127.0.0.1\n" + Upgrade, 403)]
    [InlineData("GET /wrong/socket HTTP/1.1\nHost: 127.0.0.1:PORT\nOrigin: http://127.0.0.1:PORT\n" + Upgrade, 403)]
    [InlineData("GET /TOKEN/socket HTTP/1.1\nHost: 127.0.0.1:PORT\nOrigin: http://127.0.0.1:PORT", 400)]
    [InlineData("GET /TOKEN/../display.js HTTP/1.1\nHost: 127.0.0.1:PORT", 404)]
    [InlineData("POST /TOKEN/ HTTP/1.1\nHost: 127.0.0.1:PORT", 405)]
    [InlineData("nonsense", 400)]
    [InlineData("", 400)]
    public async Task OnlyItsOwnPageIsAnswered(string request, int status)
    {
        Assert.StartsWith($"HTTP/1.1 {status} ", await AskAsync(request), StringComparison.Ordinal);
        Assert.False(server.FirstViewer.IsCompleted);
    }

    [Theory]
    [InlineData("")]
    [InlineData("display.js")]
    [InlineData("display.css")]
    public async Task ThePageLoadsNothingFromOutside(string name)
    {
        var response = await AskAsync($"GET /TOKEN/{name} HTTP/1.1\nHost: 127.0.0.1:PORT");

        Assert.Contains("Content-Security-Policy: default-src 'none'; script-src 'self';", response, StringComparison.Ordinal);
        Assert.DoesNotMatch("https?://|innerHTML|unsafe-", response);
    }

    [Fact]
    public async Task OnlyTheRowsThatChangedAreSent()
    {
        var machine = Running.Load("sicxe+width=2+height=3", " LDA #0xF0\n +STCH 0xA003\n J *");
        display.Link.Publish(machine.Processor.Board);
        using var page = await TestPage.OpenAsync(server.Address);
        await page.ReceiveAsync(() => page.Pictures.Count == 1);

        machine.Run();
        display.Link.Publish(machine.Processor.Board);
        await page.ReceiveAsync(() => page.Pictures.Count == 2);

        Assert.Equal([[2, 3, 0, 0, 0, 0, 0, 0, 0], [2, 3, 1, 0, 0xF00000]], page.Pictures);
    }

    [Fact]
    public async Task APageThatOpensLateGetsTheLatestOutput()
    {
        var kept = new string('é', ConsoleLog.Capacity / 2);
        display.Console.Append("lost" + kept);
        using var page = await TestPage.OpenAsync(server.Address);

        await page.ReceiveAsync(() => page.Output.Length > 0);

        Assert.Equal(kept, page.Output);
    }

    [Fact]
    public async Task KeysAndButtonsAreLetGoWhenThePageCloses()
    {
        var board = Running.Load("sicxe", " J *").Processor.Board;
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var page = await TestPage.OpenAsync(server.Address);

        await page.SendAsync("""{"type":"down","code":37}""");
        await page.SendAsync("""{"type":"mouse","x":5,"y":6,"flags":17}""");
        TakeTwoChanges();
        Assert.True(board.Keyboard.IsDown(37));
        Assert.Equal(new MouseState(5, 6, MouseFlags.Left | MouseFlags.Shift), board.Mouse.Current);

        await page.CloseAsync();
        TakeTwoChanges();
        Assert.False(board.Keyboard.IsDown(37));
        Assert.Equal(new MouseState(5, 6, MouseFlags.None), board.Mouse.Current);

        void TakeTwoChanges()
        {
            for (var i = 0; i < 2 && display.Link.WaitForChange(patience.Token); i++)
            {
                display.Link.Take()!(board);
            }
        }
    }

    [Theory]
    [InlineData("{")]
    [InlineData("[]")]
    [InlineData("""{"type":"other"}""")]
    [InlineData("""{"type":"text","text":null}""")]
    [InlineData("""{"type":"text","text":"\ud800"}""")]
    [InlineData("""{"type":"down","code":256}""")]
    [InlineData("""{"type":"mouse","x":1}""")]
    public async Task AMessageThatMakesNoSenseClosesItsSocket(string message)
    {
        using var page = await TestPage.OpenAsync(server.Address);

        await page.SendAsync(message);
        await page.ReceiveAsync();

        Assert.Equal(WebSocketCloseStatus.InvalidPayloadData, page.CloseStatus);
        Assert.Null(display.Link.Take());
    }

    private async Task<string> AskAsync(string request)
    {
        var address = new Uri(server.Address);
        var head = request.Replace("TOKEN", address.AbsolutePath.Trim('/')).Replace("PORT", $"{address.Port}") + "\n\n";
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        using var client = new TcpClient();
        await client.ConnectAsync(IPAddress.Loopback, address.Port, patience.Token);
        await client.GetStream().WriteAsync(Encoding.ASCII.GetBytes(head.ReplaceLineEndings("\r\n")), patience.Token);
        using var reader = new StreamReader(client.GetStream());
        return await reader.ReadToEndAsync(patience.Token);
    }
}
