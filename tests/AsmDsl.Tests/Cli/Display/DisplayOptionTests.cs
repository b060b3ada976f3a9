using System.IO.Pipes;
using AsmDsl.Cli;

namespace AsmDsl.Tests.Cli;

public sealed class DisplayOptionTests : IDisposable
{
    private const string Echo = "next RD #0\n COMP #0\n JEQ *\n WD #1\n +STCH 0xB800,X\n TIX #0\n J next";

    private readonly Shell shell = new();
    private readonly MemoryStream output = new();
    private readonly AnonymousPipeServerStream error = new(PipeDirection.Out);
    private readonly StreamReader errorReader;

    public DisplayOptionTests() =>
        errorReader = new StreamReader(new AnonymousPipeClientStream(PipeDirection.In, error.ClientSafePipeHandle));

    public void Dispose()
    {
        error.Dispose();
        errorReader.Dispose();
        output.Dispose();
        shell.Dispose();
    }

    [Fact]
    public async Task ThePageTypesToTheProgramAndSeesItsEnd()
    {
        var (run, page) = await StartAsync(Echo);
        using (page)
        {
            await page.SendAsync("""{"type":"text","text":"<b>"}""");
            await page.ReceiveAsync(() => page.Output == "<b>");
            await page.SendAsync("""{"type":"line","text":"x"}""");
            await page.SendAsync("""{"type":"end"}""");
            await page.ReceiveAsync();
        }

        Assert.Equal(0, await run);
        Assert.Equal("<b>x\nx\n", page.Output);
        Assert.Equal("<b>x\n"u8.ToArray(), output.ToArray());
        Assert.Equal("<b>x", page.Latest["text"].TrimEnd());
        Assert.Equal(("a.asm on sicxe", "The program has ended with status 0."), (page.Latest["title"], page.Latest["ending"]));
    }

    [Fact]
    public async Task ThePageSetsTheSpeedAndStopsTheRun()
    {
        var (run, page) = await StartAsync("spin ADD #1\n J spin", "--speed", "0.25");
        using (page)
        {
            await page.ReceiveAsync(() => page.Latest.GetValueOrDefault("speed") == "0.25");
            await page.SendAsync("""{"type":"speed","speed":0}""");
            await page.ReceiveAsync(() => page.Latest["speed"] == "0");
            await page.SendAsync("""{"type":"stop"}""");
            await page.ReceiveAsync();
        }

        Assert.Equal((ExitStatus.Interrupted, "Stopped."), (await run, page.Latest["ending"]));
    }

    [Fact]
    public async Task AFaultIsShownInThePage()
    {
        var (run, page) = await StartAsync(" DIV #0");
        using (page)
        {
            await page.ReceiveAsync();
        }

        Assert.Equal(ExitStatus.Fault, await run);
        Assert.Contains("the divisor is zero", page.Output, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--speed 2", "--speed needs --display")]
    [InlineData("--display --speed 0", "--speed takes a number from 0.01 to 1000, or max, not '0'")]
    [InlineData("--display --speed NaN", "not 'NaN'")]
    public void ABadSpeedIsRefused(string options, string reason)
    {
        var result = shell.With("a.asm", Echo).Run($"run -m sicxe {options} ~/a.asm");

        Assert.Equal(ExitStatus.Usage, result.Status);
        Assert.Contains(reason, result.Error, StringComparison.Ordinal);
    }

    private async Task<(Task<int> Run, TestPage Page)> StartAsync(string source, params string[] options)
    {
        string[] arguments = ["run", "-m", "sicxe", "--display", .. options, shell.With("a.asm", source).Files.PathOf("a.asm")];
        var terminal = new Terminal(shell.Open(Stream.Null), shell.Open(output), shell.Open(error));
        var run = Task.Factory.StartNew(
            () => Tool.Run(arguments, terminal), CancellationToken.None, TaskCreationOptions.LongRunning, TaskScheduler.Default);
        using var patience = new CancellationTokenSource(TimeSpan.FromMinutes(1));
        var invitation = await errorReader.ReadLineAsync(patience.Token);
        return (run, await TestPage.OpenAsync(invitation!.Split(' ')[^1]));
    }
}
