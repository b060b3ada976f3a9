using System.Net.Sockets;
using AsmDsl.Cli.Display;
using AsmDsl.Text;

namespace AsmDsl.Cli.Running;

/// <summary>Joins a run of the command line to a page. The standard streams go on working beside it.</summary>
internal sealed class DisplayedRun : IDisposable
{
    private readonly CancellationTokenSource stopping;
    private readonly LiveDisplay display;
    private readonly DisplayServer server;

    public DisplayedRun(string title, double speed, CancellationToken interruption)
    {
        stopping = CancellationTokenSource.CreateLinkedTokenSource(interruption);
        display = new LiveDisplay(title, stopping.Cancel);
        display.Link.Speed = speed;
        try
        {
            server = new DisplayServer(display);
        }
        catch (SocketException failure)
        {
            throw new UsageException($"--display cannot listen on 127.0.0.1: {failure.Message}");
        }
    }

    /// <summary>The options for a run that the page can watch and stop.</summary>
    public RunOptions Connect(RunOptions options) => options with
    {
        Live = display.Link,
        GoLive = null,
        Cancellation = stopping.Token,
        Prompt = text =>
        {
            display.Console.Append(text);
            options.Prompt?.Invoke(text);
        },
    };

    /// <summary>Runs once the page is open, so that no game starts without its player. Returns the exit status.</summary>
    public int Show(Simulator simulator, ProgramConsole console, Stream input, Func<int> run)
    {
        display.Link.Publish(simulator.Processor.Board);
        console.Note($"The program starts when you open {server.Address}");
        console.Mirror = display.Console.Append;
        try
        {
            server.FirstViewer.Wait(stopping.Token);
        }
        catch (OperationCanceledException)
        {
            return ExitStatus.Interrupted;
        }

        TerminalKeys.Feed(display.Link, input, closesAtEnd: false);
        var status = run();
        console.Output.Flush();
        display.Link.Publish(simulator.Processor.Board);
        display.Ending = stopping.IsCancellationRequested ? "Stopped." : $"The program has ended with status {Numerals.Decimal(status)}.";
        return status;
    }

    public void Dispose()
    {
        server.Dispose();
        stopping.Dispose();
    }
}
