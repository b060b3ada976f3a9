using AsmDsl.Devices;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>The limits and surroundings of one machine. A machine reaches no console or file that it is not given here.</summary>
public sealed record RunOptions
{
    internal static RunOptions Default { get; } = new();

    /// <summary>The steps that one call or run may take before it faults. The default is 100 million; 0 means no limit.</summary>
    public long StepLimit { get; init => field = NotNegative(value); } = 100_000_000;

    /// <summary>The bytes of memory that the machine may write to before it faults. The default is 256 MiB; 0 means no limit.</summary>
    public long MemoryLimit { get; init => field = NotNegative(value); } = 256 << 20;

    /// <summary>
    /// The bytes that one run may write to its output and files before it faults. The default is 16 MiB; 0 means no limit.
    /// </summary>
    public long OutputLimit { get; init => field = NotNegative(value); } = 16 << 20;

    /// <summary>
    /// Makes faults of the mistakes that a routine can get away with: deciding on a value that was never set, not restoring a register,
    /// overflowing its stack, misusing the heap, going outside a span, and writing over its code.
    /// </summary>
    public bool Checked { get; init; }

    /// <summary>Turns on <see cref="Checked"/>, and also makes it a fault to end a call or run with a heap block still allocated.</summary>
    public bool CheckLeaks { get; init; }

    /// <summary>Starts with random values, from <see cref="Seed"/>, in the registers and in memory that the program does not set.</summary>
    public bool Scramble { get; init; }

    /// <summary>
    /// Is given a line for each instruction, with what it changed. <c>WriteLine</c> of a <see cref="TextWriter"/> or of xunit's output will
    /// do.
    /// </summary>
    public Action<string>? Trace { get; init; }

    /// <summary>Counts the lines and branches that run.</summary>
    public CodeCoverage? Coverage { get; init; }

    /// <summary>Decides every random number that the machine draws, and a scrambled start.</summary>
    public int Seed { get; init; }

    /// <summary>The command-line arguments of a whole program, without its name.</summary>
    public IReadOnlyList<string> Arguments { get; init; } = [];

    /// <summary>Values for the settings that a kind of machine has, by name. Each machine's page lists them.</summary>
    public IReadOnlyDictionary<string, long>? Settings { get; init; }

    /// <summary>Is read once the input that was given as text has run out.</summary>
    public Stream? Input { get; init; }

    /// <summary>Takes the program's output, which is then not kept as text.</summary>
    public Stream? Output { get; init; }

    /// <summary>Takes what the program writes to its error stream, which is then not kept as text.</summary>
    public Stream? Error { get; init; }

    /// <summary>Opens a file or device that is not among <see cref="Simulator.Files"/>, or returns null to refuse it.</summary>
    public Func<string, FileMode, FileAccess, Stream?>? OpenFile { get; init; }

    /// <summary>Stops a run with <see cref="OperationCanceledException"/>.</summary>
    public CancellationToken Cancellation { get; init; }

    /// <summary>Shows prompts to a person who is typing the input. Null when there is none.</summary>
    internal Action<string>? Prompt { get; init; }

    /// <summary>Is told the steps so far, every few million.</summary>
    internal Action<long>? Progress { get; init; }

    /// <summary>Paces the run in real time, feeds it keys and takes its frames. <see cref="Input"/> is then not read.</summary>
    internal LiveLink? Live { get; init; }

    /// <summary>Gives a link as <see cref="Live"/> does, but only when the program first looks at its keyboard.</summary>
    internal Func<LiveLink>? GoLive { get; init; }

    /// <summary>Whether <see cref="Input"/> has a byte ready. If not, a program that polls finds no key and does not wait.</summary>
    internal Func<bool>? IsInputReady { get; init; }

    internal Tiering Tiering { get; init; }

    internal bool IsChecked => Checked || CheckLeaks;

    private static long NotNegative(long value)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(value);
        return value;
    }
}
