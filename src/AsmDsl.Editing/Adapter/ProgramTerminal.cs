using System.Buffers;
using System.Text;
using AsmDsl.Debugging;
using AsmDsl.Simulation;

namespace AsmDsl.Editing.Adapter;

/// <summary>The debug console and the keys of the editor, as the engine sees them.</summary>
/// <param name="connection">The editor.</param>
/// <param name="waitForRequest">Is called while the program waits for input. It throws to give the wait up.</param>
/// <param name="onProgress">Is called between slices of a run, and told whether that is a replay.</param>
internal sealed class ProgramTerminal(Connection connection, Action waitForRequest, Action<bool> onProgress) : ILiveClient
{
    /// <summary>The line that ends the input.</summary>
    public const string EndOfInput = "^D";

    private const int MostQueuedKeys = 256;

    private readonly StringBuilder typed = new();
    private readonly Queue<KeyChange> keys = new();

    // The first bytes of a character whose last have not been written yet.
    private byte[] unfinished = [];
    private string prompt = string.Empty;
    private bool hasExplained;
    private bool isAtLineStart = true;

    /// <summary>Whether the program meets the end of its input once it has read what was typed.</summary>
    public bool IsClosed { get; set; }

    public Action<string>? Prompt => text => prompt = text;

    public void TypeLine(string line)
    {
        IsClosed = line == EndOfInput;
        typed.Append(IsClosed ? string.Empty : line + "\n");
    }

    public void Key(string name, bool isDown)
    {
        typed.Append(isDown ? BrowserKeys.TextOf(name) : string.Empty);
        if (BrowserKeys.CodeOf(name) is { } code)
        {
            keys.Enqueue(new KeyChange(code, isDown));
        }

        if (keys.Count > MostQueuedKeys)
        {
            keys.Dequeue();
        }
    }

    /// <summary>Writes something of the debugger's own, on a line of its own.</summary>
    public void Say(string text, string category = "console")
    {
        connection.Print(Host.Decode(unfinished), "stdout");
        unfinished = [];
        connection.Print(isAtLineStart ? text : "\n" + text, category);
        isAtLineStart = true;
    }

    public string TakeTypedText()
    {
        var text = typed.ToString();
        typed.Clear();
        return text;
    }

    public KeyChange? TakeKeyChange() => keys.TryDequeue(out var key) ? key : null;

    public string? ReadInput()
    {
        while (typed.Length == 0 && !IsClosed)
        {
            if (!hasExplained)
            {
                Say($"The program is waiting for input. Type a line here, or {EndOfInput} to end the input.\n");
                hasExplained = true;
            }

            connection.Print(prompt);
            prompt = string.Empty;
            waitForRequest();
        }

        return typed.Length > 0 ? TakeTypedText() : null;
    }

    public void OnOutput(ReadOnlySpan<byte> bytes, bool isError)
    {
        byte[] all = [.. unfinished, .. bytes];
        var isCutShort = Rune.DecodeLastFromUtf8(all, out _, out var lastLength) == OperationStatus.NeedMoreData;
        var end = isCutShort ? all.Length - lastLength : all.Length;
        unfinished = all[end..];
        connection.Print(Host.Decode(all.AsSpan(0, end)), isError ? "stderr" : "stdout");
        isAtLineStart = all[^1] == '\n';
    }

    public void OnProgress(long steps, bool isReplay) => onProgress(isReplay);

    public void OnRunStarted() => prompt = string.Empty;

    public void OnRunEnded()
    {
    }
}
