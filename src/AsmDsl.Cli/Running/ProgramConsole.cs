using System.Diagnostics;
using System.Runtime.CompilerServices;
using System.Text;
using AsmDsl.Text;

namespace AsmDsl.Cli.Running;

/// <summary>
/// The standard streams as a running program has them. Its output and errors share one buffer, so they stay in order. The buffer is
/// emptied before the program waits for input, every few million steps, and at the end.
/// </summary>
internal sealed class ProgramConsole(Terminal terminal, TimeSpan progressDelay) : IDisposable
{
    private static readonly TimeSpan ProgressInterval = TimeSpan.FromMilliseconds(200);

    private readonly byte[] unwritten = new byte[1 << 14];
    private Channel destination = terminal.Output;
    private int count;
    private long lastShown = Stopwatch.GetTimestamp();
    private bool showsProgress;

    // Whether the program has left a line unfinished on the terminal, on standard error, wherever that goes, and in the mirror.
    private bool isMidLine;
    private bool isErrorMidLine;
    private bool isMirrorMidLine;

    public Stream Input => field ??= new BufferedStream(new Port(this, terminal.Input));

    public Stream Output => field ??= new Port(this, terminal.Output);

    public Stream Error => field ??= new Port(this, terminal.Error);

    /// <summary>Shows text to the person who is typing the input; null if there is none.</summary>
    public Action<string>? Prompt => terminal.Input.IsTerminal ? ShowPrompt : null;

    /// <summary>Is given a copy of the program's output and errors, and of the tool's notes.</summary>
    public Action<ReadOnlySpan<byte>>? Mirror { get; set; }

    /// <summary>Shows the step count of a run that has been silent for a while, on a terminal.</summary>
    public void ReportProgress(long steps)
    {
        Flush();
        var isDue = Stopwatch.GetElapsedTime(lastShown) >= (showsProgress ? ProgressInterval : progressDelay);
        if (isDue && !isMidLine && terminal.Error.HasCursor)
        {
            terminal.Error.Write($"{Channel.EraseLine}running: {Numerals.Decimal(steps / 1_000_000)} million steps; Ctrl-C stops it");
            showsProgress = true;
            lastShown = Stopwatch.GetTimestamp();
        }
    }

    /// <summary>Writes a line of the tool's own to standard error, after all that the program has written.</summary>
    public void Note(string text)
    {
        Settle();
        var needsNewline = isErrorMidLine || (isMidLine && terminal.Error.IsTerminal);
        terminal.Error.WriteLine(needsNewline ? "\n" + text : text);
        Mirror?.Invoke(Encoding.UTF8.GetBytes(isMirrorMidLine ? $"\n{text}\n" : $"{text}\n"));
        isMidLine = false;
        isErrorMidLine = false;
        isMirrorMidLine = false;
    }

    public void Dispose() => Settle();

    private void Settle()
    {
        Flush();
        HideProgress();
    }

    private void Flush()
    {
        if (count == 0)
        {
            return;
        }

        var endsMidLine = unwritten[count - 1] != '\n';
        if (destination.IsTerminal)
        {
            HideProgress();
            isMidLine = endsMidLine;
        }

        if (destination == terminal.Error)
        {
            isErrorMidLine = endsMidLine;
        }

        // The buffer is emptied first, so that a write that fails is not tried again on the way out.
        var length = count;
        count = 0;
        isMirrorMidLine = endsMidLine;
        Mirror?.Invoke(unwritten.AsSpan(0, length));
        destination.Stream.Write(unwritten, 0, length);
    }

    private void HideProgress()
    {
        if (showsProgress)
        {
            terminal.Error.Write(Channel.EraseLine);
        }

        showsProgress = false;
        lastShown = Stopwatch.GetTimestamp();
    }

    private void ShowPrompt(string text)
    {
        Settle();
        terminal.Error.Write(text);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void Write(Channel channel, byte value)
    {
        if (channel != destination || count == unwritten.Length)
        {
            Flush();
            destination = channel;
        }

        unwritten[count++] = value;
    }

    private int Read(Span<byte> buffer)
    {
        Settle();
        var read = terminal.Input.Stream.Read(buffer);

        // The time spent waiting is not the program's, and a typed line has been echoed.
        HideProgress();
        isMidLine &= !terminal.Input.IsTerminal;
        return read;
    }

    private sealed class Port(ProgramConsole console, Channel channel) : Stream
    {
        public override bool CanRead => true;

        public override bool CanWrite => true;

        public override bool CanSeek => false;

        public override long Length => throw new NotSupportedException();

        public override long Position { get => throw new NotSupportedException(); set => throw new NotSupportedException(); }

        public override int Read(byte[] buffer, int offset, int count) => console.Read(buffer.AsSpan(offset, count));

        public override void WriteByte(byte value) => console.Write(channel, value);

        public override void Write(byte[] buffer, int offset, int count) => Array.ForEach(buffer[offset..(offset + count)], WriteByte);

        public override void Flush() => console.Flush();

        public override long Seek(long offset, SeekOrigin origin) => throw new NotSupportedException();

        public override void SetLength(long value) => throw new NotSupportedException();
    }
}
