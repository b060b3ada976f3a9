using System.Buffers;
using System.Numerics;

namespace AsmDsl.Debugging;

/// <summary>Works out one expression, with C's integer operators and their precedence. Brackets read memory.</summary>
/// <param name="text">The expression.</param>
/// <param name="evaluateWord">Gives the value of a number, label or register.</param>
/// <param name="load">Reads memory at an address: a value of the type that is named, or else a word.</param>
internal sealed class ExpressionParser(string text, Func<string, Operand> evaluateWord, Func<Operand, string?, Operand> load)
{
    private const int LongestText = 1000;
    private const int LongestShift = 4096;

    /// <summary>Flags and byte registers are compared as unsigned, and anything this wide as signed.</summary>
    private const int NarrowestSigned = 16;

    private static readonly SearchValues<char> WordEnds = SearchValues.Create("+-*/%&|^<>=!~()[] \t");

    // An operator comes before any that is the start of it.
    private static readonly (string Symbol, int Precedence)[] Operators =
    [
        ("||", 1), ("&&", 2), ("|", 3), ("^", 4), ("&", 5), ("==", 6), ("!=", 6), ("<<", 8), (">>", 8),
        ("<=", 7), (">=", 7), ("<", 7), (">", 7), ("+", 9), ("-", 9), ("*", 10), ("/", 10), ("%", 10),
    ];

    private int position;

    // Set for a part whose value does not matter, such as what follows "0 &&". Nothing is calculated there.
    private bool isSkipping;

    private ReadOnlySpan<char> Rest => text.AsSpan(position);

    public Operand Evaluate()
    {
        if (text.Length > LongestText)
        {
            throw new DebuggerException($"expected an expression of at most {LongestText} characters");
        }

        var result = Binary(leastPrecedence: 0);
        return Rest.IsEmpty ? result : throw new DebuggerException($"expected an operator such as + or ==, not '{text[position..]}'");
    }

    public void Validate()
    {
        isSkipping = true;
        Evaluate();
    }

    private static Operand Truth(bool holds) => new(holds ? 1 : 0);

    private static Operand Apply(string symbol, Operand left, Operand right)
    {
        var width = Math.Max(left.Width, right.Width);
        var signedWidth = width >= NarrowestSigned ? width : 0;
        var first = left.SignedIn(signedWidth);
        var second = right.SignedIn(signedWidth);
        return symbol switch
        {
            "||" => Truth(!first.IsZero || !second.IsZero),
            "&&" => Truth(!first.IsZero && !second.IsZero),
            "==" => Truth(first == second),
            "!=" => Truth(first != second),
            "<=" => Truth(first <= second),
            ">=" => Truth(first >= second),
            "<" => Truth(first < second),
            ">" => Truth(first > second),
            "/" or "%" when second.IsZero => throw new DebuggerException("the expression divides by zero"),
            "<<" or ">>" when second < 0 || second > LongestShift =>
                throw new DebuggerException($"expected a shift of 0 to {LongestShift}"),
            "/" => Number(first / second),
            "%" => Number(first % second),
            ">>" => Number(first >> (int)second),
            "<<" => Number(left.Value << (int)second),
            "|" => Number(left.Value | right.Value),
            "^" => Number(left.Value ^ right.Value),
            "&" => Number(left.Value & right.Value),
            "+" => Number(left.Value + right.Value),
            "-" => Number(left.Value - right.Value),
            _ => Number(left.Value * right.Value),
        };

        Operand Number(BigInteger value) => new(value, width) { Space = left.Space ?? right.Space };
    }

    private Operand Binary(int leastPrecedence)
    {
        var left = Unary();
        while (NextOperator() is var (symbol, precedence) && precedence >= leastPrecedence)
        {
            position += symbol.Length;
            var wasSkipping = isSkipping;
            isSkipping |= symbol == (left.Value.IsZero ? "&&" : "||");
            var right = Binary(precedence + 1);
            isSkipping = wasSkipping;
            left = isSkipping ? left : Apply(symbol, left, right);
        }

        return left;
    }

    private (string Symbol, int Precedence)? NextOperator()
    {
        SkipBlanks();
        foreach (var candidate in Operators)
        {
            if (Rest.StartsWith(candidate.Symbol, StringComparison.Ordinal))
            {
                return candidate;
            }
        }

        return null;
    }

    private Operand Unary()
    {
        SkipBlanks();
        if (Rest is ['\'', var character, '\'', ..])
        {
            position += 3;
            return new Operand((int)character);
        }

        if (Rest is not ['+' or '-' or '~' or '!' or '(' or '[', ..])
        {
            var word = Word();
            return Take('[') ? load(Enclosed(']'), word) : evaluateWord(word);
        }

        return text[position++] switch
        {
            '-' => Apply("-", default, Unary()),
            '~' => Apply("^", new Operand(-1), Unary()),
            '!' => Truth(Unary().Value.IsZero),
            '(' => Enclosed(')'),
            '[' => load(Enclosed(']'), null),
            _ => Unary(),
        };
    }

    private Operand Enclosed(char closer)
    {
        var inner = Binary(leastPrecedence: 0);
        return Take(closer) ? inner : throw new DebuggerException($"expected '{closer}' in '{text}'");
    }

    private string Word()
    {
        // A register's name may start with a percent sign.
        var start = position;
        Take('%');
        var length = Rest.IndexOfAny(WordEnds);
        position = length < 0 ? text.Length : position + length;
        return position > start
            ? text[start..position]
            : throw new DebuggerException($"expected a number, label or register after each sign in '{text}'");
    }

    private bool Take(char expected)
    {
        var isThere = Rest.StartsWith(expected);
        position += isThere ? 1 : 0;
        return isThere;
    }

    private void SkipBlanks() => position = text.Length - Rest.TrimStart().Length;
}
