using AsmDsl.Execution;

namespace AsmDsl.Machines.M68000;

/// <summary>Input as a stream of bytes, in which a number must be one.</summary>
internal sealed class StreamKeyboard : IKeyboard
{
    private const int LongestLine = 80;

    public byte ReadKey(IHost host) => host.ReadRequired();

    public List<byte> ReadLine(IHost host)
    {
        var line = new List<byte>();
        for (int next = host.ReadRequired(); next is >= 0 and not '\n'; next = host.Read())
        {
            if (next != '\r' && line.Count < LongestLine)
            {
                line.Add((byte)next);
            }
        }

        return line;
    }

    // The Enter that ends a number is part of it, so the next read starts on a new line.
    public ulong ReadNumber(IHost host)
    {
        var number = host.ReadInteger(32);
        while (HostText.IsSpace(host.Peek()) && host.Read() != '\n')
        {
        }

        return number;
    }
}
