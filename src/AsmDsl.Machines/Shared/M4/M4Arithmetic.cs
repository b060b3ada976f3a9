using System.Numerics;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Shared.M4;

/// <summary>The expressions of m4's <c>eval</c>: C's operators and <c>**</c>, on 32-bit integers that wrap.</summary>
internal sealed class M4Arithmetic
{
    // A spelling comes before any that it starts with. A null result is a division by zero or a negative power.
    private static readonly Operator[] Operators =
    [
        new("||", 1, (a, b) => Truth(a != 0 || b != 0)),
        new("&&", 2, (a, b) => Truth(a != 0 && b != 0)),
        new("|", 3, (a, b) => a | b),
        new("^", 4, (a, b) => a ^ b),
        new("&", 5, (a, b) => a & b),
        new("==", 6, (a, b) => Truth(a == b)),
        new("!=", 6, (a, b) => Truth(a != b)),
        new("=", 6, (a, b) => Truth(a == b)),
        new("<<", 8, (a, b) => a << b),
        new(">>", 8, (a, b) => a >> b),
        new("<=", 7, (a, b) => Truth(a <= b)),
        new(">=", 7, (a, b) => Truth(a >= b)),
        new("<", 7, (a, b) => Truth(a < b)),
        new(">", 7, (a, b) => Truth(a > b)),
        new("+", 9, (a, b) => a + b),
        new("-", 9, (a, b) => a - b),
        new("**", 11, (a, b) => b < 0 ? null : (long)BigInteger.ModPow((uint)a, b, 1L << 32)),
        new("*", 10, (a, b) => a * b),
        new("/", 10, (a, b) => b == 0 ? null : (long)a / b),
        new("%", 10, (a, b) => b == 0 ? null : (long)a % b),
    ];

    private readonly string text;
    private int position;
    private string? problem;

    private M4Arithmetic(string text) => this.text = text;

    private char Next
    {
        get
        {
            while (position < text.Length && char.IsWhiteSpace(text[position]))
            {
                position++;
            }

            return position < text.Length ? text[position] : '\0';
        }
    }

    public static int? Evaluate(string text, out string? problem)
    {
        var reader = new M4Arithmetic(text);
        var value = reader.Next == '\0' ? 0 : reader.ReadBinary(0, 0, isUsed: true);
        problem = reader.problem ?? (reader.Next == '\0' ? null : $"'{reader.Next}' is no operator");
        return problem is null ? value : null;
    }

    private static int Truth(bool holds) => holds ? 1 : 0;

    private Operator? NextOperator() => problem is not null || Next == '\0'
        ? null
        : Array.Find(Operators, op => string.CompareOrdinal(text, position, op.Text, 0, op.Text.Length) == 0);

    /// <summary>An operand that <c>||</c> or <c>&amp;&amp;</c> skips is read but not used, and so may divide by zero.</summary>
    private int ReadBinary(int weakest, int depth, bool isUsed)
    {
        var left = ReadUnary(depth, isUsed);
        while (NextOperator() is { } op && op.Precedence >= weakest)
        {
            position += op.Text.Length;
            var isDecided = op.Text == (left != 0 ? "||" : "&&");

            // A power groups to the right.
            var isPower = op.Text == "**";
            var right = ReadBinary(isPower ? op.Precedence : op.Precedence + 1, depth + 1, isUsed && !isDecided);
            var result = op.Apply(left, right);
            if (result is null && isUsed)
            {
                problem ??= isPower ? "the power is negative" : "it divides by zero";
            }

            left = (int)(result ?? 0);
        }

        return left;
    }

    private int ReadUnary(int depth, bool isUsed)
    {
        var first = Next;
        if (depth > Limits.ExpressionDepth)
        {
            problem ??= $"it nests more than {Limits.ExpressionDepth} deep";
            return 0;
        }

        if (first is not ('-' or '+' or '~' or '!' or '('))
        {
            return ReadNumber();
        }

        position++;
        var inner = first == '(' ? ReadBinary(0, depth + 1, isUsed) : ReadUnary(depth + 1, isUsed);
        if (first == '(')
        {
            problem ??= Next == ')' ? null : "a ) is missing";
            position++;
        }

        return first switch { '-' => -inner, '~' => ~inner, '!' => Truth(inner == 0), _ => inner };
    }

    private int ReadNumber()
    {
        var start = position;
        while (position < text.Length && (char.IsLetterOrDigit(text[position]) || text[position] == '_'))
        {
            position++;
        }

        var word = position > start ? text.Substring(start, position - start) : string.Empty;
        var (radix, prefix) = word switch
        {
            ['0', 'x' or 'X', _, ..] => (16, 2),
            ['0', 'b' or 'B', _, ..] => (2, 2),
            ['0', ..] => (8, 0),
            _ => (10, 0),
        };
        var value = 0;
        problem ??= word.Length == 0 ? "a number is missing" : null;
        foreach (var digit in word.Substring(prefix))
        {
            problem ??= Literals.DigitValue(digit) >= radix ? $"'{word}' is neither a number nor a macro" : null;
            value = (value * radix) + Literals.DigitValue(digit);
        }

        return value;
    }

    private sealed record Operator(string Text, int Precedence, Func<int, int, long?> Apply);
}
