using System.Runtime.CompilerServices;
using System.Text;
using System.Text.Unicode;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>One machine's input, output, files and random numbers.</summary>
internal sealed class Host(RunOptions options, SettingValues chosen) : IHost
{
    private const int EndOfInput = -1;

    // Some machines show the end of the input as a zero or an idle device. A program that asks this often is waiting for more.
    private const int MostLooksAtEnd = 100_000;

    private State state = new() { Input = [], Random = (ulong)options.Seed };
    private MemoryStream? output;
    private MemoryStream? error;

    public bool IsInteractive => options.Prompt is not null;

    public IReadOnlyList<string> Arguments => options.Arguments;

    public SimulatorFiles Files => field ??= new SimulatorFiles();

    /// <summary>Is told when the input changes, once the machine has a board.</summary>
    public BoardDriver? Driver { get; set; }

    public string Output => Decode(output);

    public string Error => Decode(error);

    /// <summary>UTF-8 if the bytes are that, and otherwise one character for each, so that nothing is lost.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    /// <summary>The output function of SplitMix64, which spreads any change over all the bits.</summary>
    public static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    public void SetInput(string text)
    {
        state.Input = Encoding.UTF8.GetBytes(text);
        state.InputPosition = 0;
        state.LooksAtEnd = 0;
        Driver?.Board.NoteTextChange();
    }

    public void AppendInput(string text)
    {
        state.Input = [.. state.Input.AsSpan(state.InputPosition), .. Encoding.UTF8.GetBytes(text)];
        state.InputPosition = 0;
        state.LooksAtEnd = 0;
        Driver?.Board.NoteTextChange();
    }

    public void BeginActivity() => state.LooksAtEnd = 0;

    public void ClearOutput()
    {
        output = null;
        error = null;
        state.BytesWritten = 0;
    }

    public Snapshot Save() => new(state, output?.ToArray() ?? [], error?.ToArray() ?? []);

    public void Restore(Snapshot saved)
    {
        state = saved.State;
        output = Reopen(saved.Output);
        error = Reopen(saved.Error);
    }

    public int Read()
    {
        var next = Peek();
        if (state.HasText)
        {
            state.InputPosition++;
        }
        else
        {
            state.Peeked = null;
        }

        Driver?.Board.NoteTextChange();
        return next;
    }

    /// <summary>Like <see cref="Peek"/>, for a keyboard. A game may ask for ever, so that is no fault.</summary>
    public int Poll()
    {
        Driver?.GoLive();
        if (state.HasText)
        {
            return state.Input[state.InputPosition];
        }

        var wouldWait = state.Peeked is null && options.IsInputReady?.Invoke() == false;
        return wouldWait ? EndOfInput : state.Peeked ??= ReadStream();
    }

    public int Peek()
    {
        Driver?.AwaitInput();
        if (state.HasText)
        {
            return state.Input[state.InputPosition];
        }

        var next = state.Peeked ??= ReadStream();
        state.LooksAtEnd = next == EndOfInput ? state.LooksAtEnd + 1 : 0;
        if (state.LooksAtEnd > MostLooksAtEnd)
        {
            var message = $"the input has run out, and the program has asked for more {Numerals.Decimal(MostLooksAtEnd)} times since";
            throw new MachineFault(FaultKind.EndOfInput, message);
        }

        return next;
    }

    public void Write(byte value) => WriteTo(options.Output ?? (output ??= new MemoryStream()), value);

    public void WriteError(byte value) => WriteTo(options.Error ?? (error ??= new MemoryStream()), value);

    public void Prompt(string text)
    {
        if (options.Prompt is { } show)
        {
            options.Output?.Flush();
            show(text);
        }
    }

    /// <summary>SplitMix64, which gives the same sequence on every platform and runtime.</summary>
    public ulong NextRandom() => Mix(state.Random += 0x9E3779B97F4A7C15);

    public Stream? Open(string name, FileMode mode, FileAccess access) =>
        options.OpenFile is { } open && !Files.Exists(name) ? open(name, mode, access) : Files.Open(name, mode, access, CountOutput);

    public long Setting(MachineSetting setting) => options.Settings?.GetValueOrDefault(setting.Name, chosen[setting]) ?? chosen[setting];

    private static string Decode(MemoryStream? bytes) =>
        bytes is null ? string.Empty : Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));

    private static MemoryStream Reopen(byte[] bytes)
    {
        var stream = new MemoryStream();
        stream.Write(bytes);
        return stream;
    }

    private int ReadStream()
    {
        // A person must see the question before the program waits for the answer.
        if (IsInteractive)
        {
            options.Output?.Flush();
        }

        // The input of a live run arrives as text.
        return Driver is { IsLive: true } ? EndOfInput : options.Input?.ReadByte() ?? EndOfInput;
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void WriteTo(Stream stream, byte value)
    {
        CountOutput(1);
        stream.WriteByte(value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private void CountOutput(long bytes)
    {
        state.BytesWritten += bytes;
        if (options.OutputLimit != 0 && state.BytesWritten > options.OutputLimit)
        {
            throw TooMuchOutput();
        }
    }

    private MachineFault TooMuchOutput() =>
        new(FaultKind.OutputLimit, $"the program has written more than its limit of {Numerals.Decimal(options.OutputLimit)} bytes");

    /// <summary>All that changes, apart from the output and the files. A snapshot copies it whole.</summary>
    internal struct State
    {
        /// <summary>The input that was given as text. It is read before the input stream.</summary>
        public byte[] Input;
        public int InputPosition;

        /// <summary>What has been read from the input stream, but not yet taken.</summary>
        public int? Peeked;
        public int LooksAtEnd;
        public long BytesWritten;
        public ulong Random;

        public readonly bool HasText => InputPosition < Input.Length;
    }

    internal sealed record Snapshot(State State, byte[] Output, byte[] Error);
}
