using System.Text;

namespace AsmDsl.Machines.Shared.Unix;

/// <summary>
/// A program's arguments as the kernel leaves them on its stack. From the lowest address: argc, the pointers of argv, zeros that end
/// argv, the environment and the auxiliary vector, and then the strings.
/// </summary>
/// <param name="Count">argc.</param>
/// <param name="Address">Where argc is stored, which is a multiple of 8.</param>
internal readonly record struct ProgramArguments(int Count, ulong Address)
{
    private const int WordBytes = 4, EndingZeros = 4;

    private static readonly byte[] ProgramName = [(byte)'a', (byte)'.', (byte)'o', (byte)'u', (byte)'t'];

    public ulong Argv => Address + WordBytes;

    public ulong Envp => Argv + (ulong)(WordBytes * (Count + 1));

    /// <summary>Stores the program's name and the run's arguments below an address.</summary>
    public static ProgramArguments Store(HostCall memory, ulong top)
    {
        // Without LINQ or the encoder, which would make a short run with no arguments about 3% longer.
        List<byte[]> strings = [ProgramName];
        var nextString = (long)top - (ProgramName.Length + 1);
        foreach (var argument in memory.State.Host.Arguments)
        {
            var text = Encoding.UTF8.GetBytes(argument);
            strings.Add(text);
            nextString -= text.Length + 1;
        }

        var start = (nextString - (WordBytes * (1 + strings.Count + EndingZeros))) & -8;
        var nextWord = start;

        Append(strings.Count);
        foreach (var text in strings)
        {
            Append(nextString);
            nextString = memory.PutString(nextString, text) + 1;
        }

        for (var i = 0; i < EndingZeros; i++)
        {
            Append(0);
        }

        return new ProgramArguments(strings.Count, (ulong)start);

        void Append(long word)
        {
            memory.Store(nextWord, word, WordBytes);
            nextWord += WordBytes;
        }
    }
}
