using System.Numerics;
using System.Text.RegularExpressions;
using AsmDsl.Tests.Sparc;

namespace AsmDsl.Tests.Arm;

/// <summary>Fills the shape of a statement with random operands. Each capital letter is a kind of operand, and ? is a condition.</summary>
/// <param name="random">The source of choices.</param>
/// <param name="runs">Whether the statements will be run, and so must keep to r0 to r7, s0 to s7, and the memory around r11.</param>
internal sealed partial class ArmShapes(Random random, bool runs)
{
    private static readonly string[] Conditions = "eq ne cs cc hs lo mi pl vs vc hi ls ge lt gt le".Split(' ');

    public string Fill(string shape) => Hole().Replace(shape, match => Operand(match.Value[0]));

    [GeneratedRegex("[A-Z?]")]
    private static partial Regex Hole();

    private string Operand(char kind) => kind switch
    {
        '?' => random.Next(runs ? 3 : 2) == 0 ? random.Pick(Conditions) : string.Empty,
        'R' => runs ? $"r{random.Next(8)}" : random.Pick($"r{random.Next(11)}", random.Pick("a2", "v3", "sb", "sl", "ip", "lr", "R14")),
        'E' => $"r{2 * random.Next(runs ? 4 : 5)}",
        'I' => $"#{Rotated():D}",
        'J' => $"#{-Rotated():D}",
        'K' => $"#{~Rotated():D}",
        'O' => Fill(random.Pick("I", "I", "R", "R", "R, H", "R, H", $"R, {random.Pick("lsl", "lsr", "asr", "ror")} R")),
        'H' => random.Pick($"lsl #{random.Next(32)}", $"lsr #{Count(33)}", $"asr #{Count(33)}", $"ror #{random.Next(32)}", "rrx"),
        'N' => $"#{Count(32)}",
        'U' => $"#{random.Next(1 << 16)}",
        'B' => Field(),
        'X' => $"#{8 * random.Next(4)}",
        'A' => Address(runs ? Offset(60, 1) : Fill(random.Pick(Offset(4095, 1), "R", "-R", "+R", "R, H", "-R, H")), "r8, lsl #1"),
        'C' => Address(runs ? Offset(60, 1) : Fill(random.Pick(Offset(255, 1), "R", "-R")), "r8"),
        'P' => Address(Offset(runs ? 12 : 63, 4), "r8"),
        'F' => random.Pick("[r11]", $"[r11, {Offset(runs ? 12 : 255, 4)}]"),
        'M' => "{" + string.Join(", ", Enumerable.Range(0, 8).Where(i => i == 3 || random.Next(2) == 0).Select(i => $"r{i}")) + "}",
        'S' => $"s{random.Next(runs ? 8 : 32)}",
        'D' => $"d{random.Next(runs ? 4 : 16)}",
        'T' => Range('s', runs ? 8 : 32),
        'V' => Range('d', runs ? 4 : 16),
        'Q' => FormattableString.Invariant($"#{random.Pick(1, -1) * random.Next(16, 32) * Math.Pow(2, random.Next(-7, 1)):0.0######}"),
        'W' => $"0x{random.NextInt64(1L << 32):x}",
        _ => throw new ArgumentOutOfRangeException(nameof(kind), kind, "No such operand."),
    };

    private int Rotated() => (int)BitOperations.RotateRight((uint)random.Next(1, 256), random.Pick(0, 2 * random.Next(16)));

    private int Count(int limit) => random.Pick(0, 1, limit - 1, random.Next(limit), random.Next(limit));

    private string Offset(int most, int scale) =>
        $"#{scale * random.Pick(most, -most, random.Next(-most, most), random.Next(-most, most))}";

    private string Field()
    {
        var lowest = Count(32);
        return $"#{lowest}, #{1 + Count(32 - lowest) % (32 - lowest)}";
    }

    private string Range(char letter, int count)
    {
        var first = random.Next(count - 1);
        return random.Pick($"{{{letter}{first}}}", $"{{{letter}{first}-{letter}{random.Next(first + 1, count)}}}");
    }

    /// <summary>A program that runs has a small multiple of 4 in r8, for an index.</summary>
    private string Address(string offset, string index)
    {
        offset = runs ? random.Pick(offset, offset, index, "-" + index) : offset;
        return random.Pick("[r11]", $"[r11, {offset}]", $"[r11, {offset}]", $"[r11, {offset}]!", $"[r11], {offset}");
    }
}
