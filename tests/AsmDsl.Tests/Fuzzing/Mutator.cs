using System.Text;

namespace AsmDsl.Tests.Fuzzing;

/// <summary>Damages files as slips of the hand and bad disks do, and with the values at which arithmetic goes wrong.</summary>
internal sealed class Mutator(Random random, IReadOnlyList<byte[]> seeds, IReadOnlyList<string> words)
{
    private const string Marks = " \t\n\r,;:.()[]{}<>+-*/%&|^~!=#$@\\'\"`?_0\0\u001A";

    private static readonly string[] Oddities =
    [
        "0", "1", "-1", "255", "256", "4096", "65535", "65536", "FFFF", "FFFFFF", "2147483647", "2147483648", "-2147483649", "4294967296", "0xFFFFFFFF",
        "9223372036854775807", "-9223372036854775808", "0x8000000000000000", "99999999999999999999999", "1e999", "1/0", "1<<63", "1f", "1b", "*", ".", "\"\"", "''",
        "/*", "\u00A0", "\u2019", "\u0130", "\u0663", "\U0001F600",
    ];

    public byte[] Mutate(byte[] seed)
    {
        var bytes = seed.ToList();
        for (var count = 1 + random.Next(4); count > 0; count--)
        {
            var at = random.Next(bytes.Count + 1);
            var (start, length, added) = random.Next(12) switch
            {
                0 => (at, 1, [(byte)random.Next(256)]),
                1 => (at, 4, Enumerable.Repeat(Pick<byte>([0, 0x7F, 0x80, 0xFF]), 4).ToArray()),
                2 => (at, random.Next(2), [(byte)Pick(Marks.ToCharArray())]),
                3 => (at, random.Next(8) == 0 ? bytes.Count : random.Next(12), []),
                4 => (at, 1, [(byte)Pick("0123456789ABCDEF".ToCharArray())]),
                5 or 6 => Replace(bytes, at, IsWordPart, Encoding.UTF8.GetBytes(Pick(Oddities))),
                7 => Replace(bytes, at, IsWordPart, Encoding.UTF8.GetBytes(Pick(words))),
                8 => Replace(bytes, at, IsWordPart, Borrow(seed, IsWordPart)),
                9 => Replace(bytes, at, IsLinePart, random.Next(3) == 0 ? [] : Borrow(Pick(seeds), IsLinePart)),
                _ => (Around(bytes, at, IsLinePart).Start, 0, Encoding.UTF8.GetBytes(Statement(seed))),
            };
            bytes.RemoveRange(start, Math.Min(length, bytes.Count - start));
            bytes.InsertRange(start, added);
        }

        return [.. bytes];
    }

    private static bool IsWordPart(byte value) => char.IsAsciiLetterOrDigit((char)value) || value is (byte)'.' or (byte)'%' or (byte)'_';

    private static bool IsLinePart(byte value) => value != '\n';

    private static (int Start, int Length) Around(IReadOnlyList<byte> bytes, int at, Func<byte, bool> belongs)
    {
        var (start, end) = (at, at);
        for (; start > 0 && belongs(bytes[start - 1]); start--)
        {
        }

        for (; end < bytes.Count && belongs(bytes[end]); end++)
        {
        }

        return (start, end - start);
    }

    private static (int, int, byte[]) Replace(List<byte> bytes, int at, Func<byte, bool> belongs, byte[] added) =>
        Around(bytes, at, belongs) is var (start, length) ? (start, length, added) : default;

    private byte[] Borrow(byte[] from, Func<byte, bool> belongs) => Around(from, random.Next(from.Length + 1), belongs) is var (start, length) ? from[start..(start + length)] : [];

    private string Statement(byte[] seed)
    {
        var operands = Enumerable.Range(0, random.Next(4)).Select(_ => random.Next(2) == 0 ? Pick(Oddities) : Encoding.UTF8.GetString(Borrow(seed, IsWordPart)));
        return $"{Pick(["", "", "fz", "fz:"])} {Pick(words)} {string.Join(Pick([",", ",", " ", "+", "-"]), operands)}\n";
    }

    private T Pick<T>(IReadOnlyList<T> choices) => choices[random.Next(choices.Count)];
}
