using System.Text;

namespace AsmDsl.Cli.Display;

/// <summary>The latest bytes that a program has written. A position counts every byte so far, kept or not.</summary>
internal sealed class ConsoleLog
{
    public const int Capacity = 1 << 16;

    private readonly byte[] ring = new byte[Capacity];
    private readonly Lock gate = new();
    private long end;

    public void Append(string text) => Append(Encoding.UTF8.GetBytes(text));

    public void Append(ReadOnlySpan<byte> bytes)
    {
        lock (gate)
        {
            foreach (var value in bytes)
            {
                ring[end++ % Capacity] = value;
            }
        }
    }

    /// <summary>Gives what is still kept from a position on, and moves that to the end.</summary>
    public byte[] ReadFrom(ref long position)
    {
        lock (gate)
        {
            var start = Math.Max(position, end - Capacity);
            var bytes = new byte[end - start];
            for (var i = 0; i < bytes.Length; i++)
            {
                bytes[i] = ring[(start + i) % Capacity];
            }

            position = end;
            return bytes;
        }
    }
}
