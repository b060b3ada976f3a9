namespace AsmDsl.Execution;

/// <summary>All that a program can reach outside its machine. Streams carry bytes; text is UTF-8.</summary>
internal interface IHost
{
    /// <summary>Whether a person is typing the input, and so should see prompts.</summary>
    bool IsInteractive { get; }

    /// <summary>The command-line arguments of the program, without its name.</summary>
    IReadOnlyList<string> Arguments { get; }

    /// <summary>The next byte of input, or -1 at its end.</summary>
    int Read();

    /// <summary>The next byte of input without taking it, or -1 at its end.</summary>
    int Peek();

    void Write(byte value);

    void WriteError(byte value);

    /// <summary>Shows text to the person at the terminal, apart from the program's output. Does nothing when there is none.</summary>
    void Prompt(string text);

    /// <summary>The next number of a sequence that depends only on the run's seed.</summary>
    ulong NextRandom();

    /// <summary>Opens one of the files or devices that the run has been given, or returns null if that cannot be done.</summary>
    Stream? Open(string name, FileMode mode, FileAccess access);

    /// <summary>The value that the user gave to one of <see cref="Machine.Settings"/>, or else its default.</summary>
    long Setting(MachineSetting setting);
}
