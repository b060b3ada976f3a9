using System.Diagnostics;
using System.Runtime.InteropServices;
using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The terminal or script that the debugger and its program share.</summary>
internal sealed class DebugConsole : IDisposable
{
    private const string CommandPrompt = "(asmdsl) ", EraseLine = "\r\e[K";
    private static readonly TimeSpan ProgressDelay = TimeSpan.FromSeconds(1), ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly StreamReader reader;
    private readonly LineEditor? editor;
    private readonly PosixSignalRegistration interrupts;
    private string heldPrompt = string.Empty;
    private long shown;
    private long lastWritten;
    private bool isLive;
    private bool isMidLine;
    private bool showsProgress;
    private volatile bool isRunning;
    private volatile bool isInterrupted;

    public DebugConsole(Terminal terminal)
    {
        Terminal = terminal;
        reader = new StreamReader(terminal.Input.Stream, Encoding.UTF8, leaveOpen: true);
        editor = IsTyped && terminal.Output.HasCursor ? new LineEditor(terminal.Output) : null;
        Input = new InputTape(AskForInput);

        // Between the commands of a script there is nothing to pause, so there Ctrl-C ends the tool as usual.
        interrupts = PosixSignalRegistration.Create(PosixSignal.SIGINT, signal => signal.Cancel = isInterrupted = isRunning || IsTyped);
    }

    public Terminal Terminal { get; }

    /// <summary>Whether a person is typing the commands.</summary>
    public bool IsTyped => Terminal.Input.IsTerminal;

    /// <summary>Whether Ctrl-C has been pressed since the last command was read.</summary>
    public bool IsInterrupted { get => isInterrupted; set => isInterrupted = value; }

    public InputTape Input { get; }

    /// <summary>All that the program has written up to its present step, its errors included.</summary>
    public MemoryStream Output { get; } = new();

    public ReadOnlySpan<byte> Written => Output.GetBuffer().AsSpan(0, (int)Output.Length);

    /// <summary>Keeps a machine's prompt until it turns out that someone has to type. Null if nobody can.</summary>
    public Action<string>? Prompt => IsTyped ? text => heldPrompt = text : null;

    /// <summary>The next command, or null at the end. Those of a script are echoed, so that its output reads as a session.</summary>
    public string? ReadCommand()
    {
        EndLine();
        var line = IsTyped ? ReadTyped(CommandPrompt, isCommand: true) : reader.ReadLine();
        if (!IsTyped && !string.IsNullOrWhiteSpace(line))
        {
            WriteLine(CommandPrompt + DiagnosticPrinter.Printable(line));
        }

        isInterrupted = false;
        return line;
    }

    public void WriteLine(string text)
    {
        EndLine();
        Terminal.Output.WriteLine(text);
    }

    public void WriteError(string text)
    {
        EndLine();
        Terminal.Error.WriteLine(text);
    }

    /// <summary>Makes sure that whatever is written next starts a line.</summary>
    public void EndLine()
    {
        HideProgress();
        Terminal.Output.Write(isMidLine ? "\n" : string.Empty);
        isMidLine = false;
    }

    public void TruncateOutput(long length) => Output.SetLength(shown = length);

    /// <summary>Starts a stretch of running. Output is shown only if it is live, and not a replay.</summary>
    public void BeginRun(bool live) => (isLive, isRunning, lastWritten) = (live, true, Stopwatch.GetTimestamp());

    public void EndRun()
    {
        ShowOutput();
        HideProgress();
        (isLive, isRunning, heldPrompt) = (false, false, string.Empty);
    }

    public void ReportProgress(long steps)
    {
        ShowOutput();
        if (editor is not null && !isMidLine && Stopwatch.GetElapsedTime(lastWritten) >= (showsProgress ? ProgressInterval : ProgressDelay))
        {
            Terminal.Output.Write($"{EraseLine}{(isLive ? "running" : "replaying")}: step {Numerals.Decimal(steps)}; Ctrl-C pauses");
            (showsProgress, lastWritten) = (true, Stopwatch.GetTimestamp());
        }
    }

    public void Dispose()
    {
        interrupts.Dispose();
        reader.Dispose();
        Input.Dispose();
        Output.Dispose();
    }

    private void ShowOutput()
    {
        if (isLive && shown < Output.Length)
        {
            HideProgress();
            Terminal.Output.Stream.Write(Written[(int)shown..]);
            (isMidLine, lastWritten) = (Written[^1] != '\n', Stopwatch.GetTimestamp());
        }

        shown = Output.Length;
    }

    private void HideProgress()
    {
        Terminal.Output.Write(showsProgress ? EraseLine : string.Empty);
        showsProgress = false;
    }

    private string? AskForInput()
    {
        if (!IsTyped)
        {
            return null;
        }

        ShowOutput();
        HideProgress();
        var prompt = heldPrompt.Length > 0 || isMidLine ? heldPrompt : "input> ";
        (heldPrompt, isMidLine) = (string.Empty, false);
        var line = ReadTyped(prompt, isCommand: false);
        lastWritten = Stopwatch.GetTimestamp();
        return line;
    }

    private string? ReadTyped(string prompt, bool isCommand)
    {
        if (editor is not null)
        {
            return editor.ReadLine(prompt, isCommand);
        }

        Terminal.Output.Write(prompt);
        return reader.ReadLine();
    }
}
