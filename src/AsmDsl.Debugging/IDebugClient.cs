namespace AsmDsl.Debugging;

/// <summary>What the engine tells and asks its client while a command runs. Every call comes on the thread of that command.</summary>
internal interface IDebugClient
{
    /// <summary>Takes the machine's prompt for the input that it is about to read. Null if nobody is there to type.</summary>
    Action<string>? Prompt { get; }

    /// <summary>Gets some more text when the program has read all its input, or null if there is no more.</summary>
    /// <exception cref="OperationCanceledException">The user paused the program instead. It will ask again when it goes on.</exception>
    string? ReadInput();

    /// <summary>The program has written something, to its output or its error stream. What a replay writes is not passed on.</summary>
    void OnOutput(ReadOnlySpan<byte> bytes, bool isError);

    /// <summary>The machine starts to run. One command may run it several times, since going back is a replay.</summary>
    void OnRunStarted();

    /// <summary>The machine is still running. This comes every few milliseconds.</summary>
    void OnProgress(long steps, bool isReplay);

    void OnRunEnded();
}
