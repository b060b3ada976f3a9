namespace AsmDsl.Debugging;

/// <summary>All of a debugged program's input and output. Both are kept, so that they can go back along with the machine.</summary>
internal sealed class ProgramStreams : IDisposable
{
    // The output before this offset has been passed to the client, or was written by a replay.
    private long reportedLength;
    private bool isLive;

    public ProgramStreams(IDebugClient client)
    {
        Client = client;
        Input = new InputTape(ReadInputLine);
    }

    public IDebugClient Client { get; }

    public InputTape Input { get; }

    /// <summary>The stream that the machine writes both its output and its errors to.</summary>
    public MemoryStream Output { get; } = new();

    /// <summary>All that the program has written up to its present step.</summary>
    public ReadOnlySpan<byte> Written => Output.GetBuffer().AsSpan(0, (int)Output.Length);

    public StreamPositions Save() => new(Input.Position, Input.HasEnded, Output.Length);

    /// <summary>Goes back to earlier positions. The input after them is read again; the output after them is dropped.</summary>
    public void Restore(StreamPositions positions)
    {
        Input.Rewind(positions.Input, positions.HasInputEnded);
        Output.SetLength(positions.Output);
        reportedLength = positions.Output;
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
    }

    private void ReportOutput()
    {
        if (isLive && reportedLength < Output.Length)
        {
            Client.OnOutput(Written[(int)reportedLength..]);
        }

        reportedLength = Output.Length;
    }

    private string? ReadInputLine()
    {
        // The program may just have written its question.
        ReportOutput();
        return Client.ReadInputLine();
    }
}
