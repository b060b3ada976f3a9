using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using AsmDsl.Debugging;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The terminal or script that the debugger and its program share.</summary>
/// <remarks>
/// The program may leave the cursor in the middle of a line, and a long run shows a line of progress that is rewritten in place.
/// Whatever the debugger writes first ends the one and erases the other.
/// </remarks>
internal sealed class DebugConsole : IDebugClient, IDisposable
{
    private const string CommandPrompt = "(asmdsl) ";
    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(1);
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly StreamReader reader;
    private readonly LineEditor? editor;
    private readonly PosixSignalRegistration controlC;
    private string heldPrompt = string.Empty;
    private long lastWritten;
    private bool isMidLine;
    private bool showsProgress;

    // Ctrl-C is handled on another thread. An old source is left to the collector, since that thread may still be cancelling it.
    private volatile CancellationTokenSource pauseSource = new();
    private volatile bool isRunning;

    public DebugConsole(Terminal terminal)
    {
        Terminal = terminal;
        reader = new StreamReader(terminal.Input.Stream, Encoding.UTF8, leaveOpen: true);
        if (IsInteractive && terminal.Output.HasCursor)
        {
            editor = new LineEditor(() => Console.ReadKey(intercept: true), terminal.Output.Write);
        }

        controlC = PosixSignalRegistration.Create(PosixSignal.SIGINT, OnControlC);
    }

    public Terminal Terminal { get; }

    /// <summary>Whether a person is typing the commands.</summary>
    public bool IsInteractive => Terminal.Input.IsTerminal;

    /// <summary>Cancelled once Ctrl-C has been pressed during the present command.</summary>
    public CancellationToken Pause => pauseSource.Token;

    /// <summary>Keeps a machine's prompt until it turns out that someone has to type.</summary>
    Action<string>? IDebugClient.Prompt => IsInteractive ? text => heldPrompt = text : null;

    /// <summary>The next command, or null at the end. Those of a script are echoed, so that its output reads as a session.</summary>
    public string? ReadCommand()
    {
        EndLine();
        var line = IsInteractive ? ReadTyped(CommandPrompt, isCommand: true) : reader.ReadLine();
        if (!IsInteractive && !string.IsNullOrWhiteSpace(line))
        {
            WriteLine(CommandPrompt + DiagnosticPrinter.Printable(line));
        }

        pauseSource = new CancellationTokenSource();
        return line;
    }

    public void WriteLine(string text)
    {
        EndLine();
        Terminal.Output.WriteLine(text);
    }

    public void WriteLines(IEnumerable<string> lines) => WriteLine(string.Join('\n', lines));

    public void WriteError(string text)
    {
        EndLine();
        Terminal.Error.WriteLine(text);
    }

    /// <summary>Makes sure that whatever is written next starts a line.</summary>
    public void EndLine()
    {
        HideProgress();
        if (isMidLine)
        {
            Terminal.Output.Write("\n");
            isMidLine = false;
        }
    }

    public void Dispose()
    {
        controlC.Dispose();
        reader.Dispose();
    }

    string? IDebugClient.ReadInput() => ReadInputLine() is { } line ? line + "\n" : null;

    private string? ReadInputLine()
    {
        if (!IsInteractive)
        {
            return null;
        }

        // A line that the program has left unfinished is its own prompt.
        HideProgress();
        var prompt = heldPrompt.Length > 0 || isMidLine ? heldPrompt : "input> ";
        heldPrompt = string.Empty;
        isMidLine = false;

        var line = ReadTyped(prompt, isCommand: false);
        lastWritten = Stopwatch.GetTimestamp();
        return line;
    }

    void IDebugClient.OnOutput(ReadOnlySpan<byte> bytes, bool isError)
    {
        HideProgress();
        Terminal.Output.Stream.Write(bytes);
        isMidLine = bytes[^1] != '\n';
        lastWritten = Stopwatch.GetTimestamp();
    }

    void IDebugClient.OnRunStarted()
    {
        isRunning = true;
        lastWritten = Stopwatch.GetTimestamp();
    }

    void IDebugClient.OnProgress(long steps, bool isReplay)
    {
        var canShow = editor is not null && !isMidLine;
        var isDue = Stopwatch.GetElapsedTime(lastWritten) >= (showsProgress ? ProgressInterval : ProgressDelay);
        if (canShow && isDue)
        {
            var activity = isReplay ? "replaying" : "running";
            Terminal.Output.Write($"{Channel.EraseLine}{activity}: step {Numerals.Decimal(steps)}; Ctrl-C pauses");
            showsProgress = true;
            lastWritten = Stopwatch.GetTimestamp();
        }
    }

    void IDebugClient.OnRunEnded()
    {
        HideProgress();
        isRunning = false;
        heldPrompt = string.Empty;
    }

    private void OnControlC(PosixSignalContext signal)
    {
        // Between the commands of a script there is nothing to pause, so there Ctrl-C ends the tool as usual.
        if (isRunning || IsInteractive)
        {
            signal.Cancel = true;
            pauseSource.Cancel();
        }
    }

    private void HideProgress()
    {
        if (showsProgress)
        {
            Terminal.Output.Write(Channel.EraseLine);
            showsProgress = false;
        }
    }

    private string? ReadTyped(string prompt, bool isCommand)
    {
        if (editor is null)
        {
            Terminal.Output.Write(prompt);
            return reader.ReadLine();
        }

        Console.TreatControlCAsInput = true;
        try
        {
            return editor.ReadLine(prompt, isCommand);
        }
        finally
        {
            Console.TreatControlCAsInput = false;
        }
    }
}
