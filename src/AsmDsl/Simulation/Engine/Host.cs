using System.Text;
using System.Text.Unicode;
using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>One machine's input, output, files and random numbers.</summary>
internal sealed class Host(RunOptions options) : IHost
{
    private const int Nothing = -2;

    // Some machines show the end of the input as a zero or an idle device. A program that asks this often is waiting for more.
    private const int MostLooksAtEnd = 100_000;

    private byte[] input = [];
    private int inputPosition;
    private int peeked = Nothing;
    private int looksAtEnd;
    private MemoryStream? output;
    private MemoryStream? error;
    private long bytesWritten;
    private ulong random = (ulong)options.Seed;

    public bool IsInteractive => options.Prompt is not null;

    public IReadOnlyList<string> Arguments => options.Arguments;

    public SimulatorFiles Files => field ??= new SimulatorFiles();

    public string Output => Decode(output);

    public string Error => Decode(error);

    /// <summary>UTF-8 if the bytes are that, and otherwise one character for each, so that nothing is lost.</summary>
    public static string Decode(ReadOnlySpan<byte> bytes) => (Utf8.IsValid(bytes) ? Encoding.UTF8 : Encoding.Latin1).GetString(bytes);

    public void SetInput(string text) => (input, inputPosition, looksAtEnd) = (Encoding.UTF8.GetBytes(text), 0, 0);

    public void BeginActivity() => looksAtEnd = 0;

    public void ClearOutput() => (output, error, bytesWritten) = (null, null, 0);

    /// <summary>The way to put the input, output and random numbers back as they are now.</summary>
    public Action Save()
    {
        var (state, kept) = ((input, inputPosition, peeked, looksAtEnd, bytesWritten, random), (Output: output?.ToArray(), Error: error?.ToArray()));
        return () => ((input, inputPosition, peeked, looksAtEnd, bytesWritten, random), output, error) = (state, Reopen(kept.Output), Reopen(kept.Error));

        static MemoryStream Reopen(byte[]? bytes)
        {
            var stream = new MemoryStream();
            stream.Write(bytes);
            return stream;
        }
    }

    public int Read()
    {
        var next = Peek();
        if (inputPosition < input.Length)
        {
            inputPosition++;
        }
        else
        {
            peeked = Nothing;
        }

        return next;
    }

    public int Peek()
    {
        if (inputPosition < input.Length)
        {
            return input[inputPosition];
        }

        if (peeked == Nothing && IsInteractive)
        {
            options.Output?.Flush();
        }

        peeked = peeked == Nothing ? options.Input?.ReadByte() ?? -1 : peeked;
        looksAtEnd = peeked < 0 ? looksAtEnd + 1 : 0;
        return looksAtEnd <= MostLooksAtEnd
            ? peeked
            : throw new MachineFault(FaultKind.EndOfInput, $"the input has run out, and the program has asked for more {Numerals.Decimal(MostLooksAtEnd)} times since");
    }

    public void Write(byte value)
    {
        Count(1);
        (options.Output ?? (output ??= new MemoryStream())).WriteByte(value);
    }

    public void WriteError(byte value)
    {
        Count(1);
        (options.Error ?? (error ??= new MemoryStream())).WriteByte(value);
    }

    public void Prompt(string text)
    {
        if (options.Prompt is { } show)
        {
            options.Output?.Flush();
            show(text);
        }
    }

    /// <summary>SplitMix64, which gives the same sequence on every platform and runtime.</summary>
    public ulong NextRandom() => Mix(random += 0x9E3779B97F4A7C15);

    public Stream? Open(string name, FileMode mode, FileAccess access) =>
        options.OpenFile is { } open && !Files.Exists(name) ? open(name, mode, access) : Files.Open(name, mode, access, Count);

    public long Setting(MachineSetting setting) => options.Settings?.TryGetValue(setting.Name, out var value) == true ? value : setting.Default;

    internal static ulong Mix(ulong bits)
    {
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }

    private static string Decode(MemoryStream? bytes) => bytes is null ? string.Empty : Decode(bytes.GetBuffer().AsSpan(0, (int)bytes.Length));

    private void Count(long bytes)
    {
        if (options.OutputLimit != 0 && (bytesWritten += bytes) > options.OutputLimit)
        {
            throw new MachineFault(FaultKind.OutputLimit, $"the program has written more than its limit of {Numerals.Decimal(options.OutputLimit)} bytes");
        }
    }
}
