namespace AsmDsl.Debugging;

/// <summary>All of a debugged program's input and output. Both are kept, so that they can go back along with the machine.</summary>
internal sealed class ProgramStreams : IDisposable
{
    // The stretches of the output, not yet reported, that were written as errors.
    private readonly List<(int Start, int End)> errorRanges = [];

    // The output before this offset has been passed to the client, or was written by a replay.
    private long reportedLength;
    private bool isLive;

    public ProgramStreams(IDebugClient client)
    {
        Client = client;
        Input = new InputTape(ReadInput);
        Error = new ErrorStream(this);
    }

    public IDebugClient Client { get; }

    public InputTape Input { get; }

    /// <summary>The machine's output. It holds the errors too, so that their order is kept.</summary>
    public MemoryStream Output { get; } = new();

    public Stream Error { get; }

    /// <summary>All that the program has written up to its present step.</summary>
    public ReadOnlySpan<byte> Written => Output.GetBuffer().AsSpan(0, (int)Output.Length);

    public StreamPositions Save() => new(Input.Position, Input.HasEnded, Output.Length, Input.Revealed);

    /// <summary>Goes back to earlier positions. The input after them is read again; the output after them is dropped.</summary>
    public void Restore(StreamPositions positions)
    {
        Input.Rewind(positions.Input, positions.HasInputEnded);
        Output.SetLength(positions.Output);
        Input.Revealed = positions.Revealed;
        reportedLength = positions.Output;
        errorRanges.Clear();
    }

    public void BeginRun(bool isReplay)
    {
        isLive = !isReplay;
        Client.OnRunStarted();
    }

    public void ReportProgress(long steps)
    {
        ReportOutput();
        Client.OnProgress(steps, isReplay: !isLive);
    }

    public void EndRun()
    {
        ReportOutput();
        isLive = false;
        Client.OnRunEnded();
    }

    public void Dispose()
    {
        Input.Dispose();
        Output.Dispose();
        Error.Dispose();
    }

    private void ReportOutput()
    {
        foreach (var (start, end) in errorRanges)
        {
            ReportUpTo(start, isError: false);
            ReportUpTo(end, isError: true);
        }

        errorRanges.Clear();
        ReportUpTo((int)Output.Length, isError: false);
    }

    private void ReportUpTo(int end, bool isError)
    {
        if (isLive && reportedLength < end)
        {
            Client.OnOutput(Written[(int)reportedLength..end], isError);
        }

        reportedLength = end;
    }

    private void WriteError(byte value)
    {
        var offset = (int)Output.Length;
        Output.WriteByte(value);
        if (errorRanges is [.., var last] && last.End == offset)
        {
            errorRanges[^1] = (last.Start, offset + 1);
        }
        else
        {
            errorRanges.Add((offset, offset + 1));
        }
    }

    private string? ReadInput()
    {
        // The program may just have written its question.
        ReportOutput();
        return Client.ReadInput();
    }

    // A machine writes one byte at a time.
    private sealed class ErrorStream(ProgramStreams owner) : MemoryStream
    {
        public override void WriteByte(byte value) => owner.WriteError(value);
    }
}
