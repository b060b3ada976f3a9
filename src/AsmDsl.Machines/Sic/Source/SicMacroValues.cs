using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The parameters and variables of one macro call, and their substitution. It also makes the <c>$</c> labels unique.</summary>
internal sealed class SicMacroValues(SourceParser parser, string[] lines, Dictionary<string, string> values, Action<string> fail)
{
    private const int LongestValue = 10_000;
    private const string CountPrefix = "%NITEMS(&";

    private readonly HashSet<string> labels = [.. lines.Where(line => line[0] == '$').Select(line => NameAt(line, 1))];

    public static bool IsNamePart(char c) => char.IsLetterOrDigit(c) || c == '_';

    public void Set(string name, string written) => values[name] = Evaluate(written);

    /// <summary>The order of two operands: as numbers if both are, and otherwise as text.</summary>
    public int Compare(string writtenLeft, string writtenRight)
    {
        var left = Evaluate(writtenLeft);
        var right = Evaluate(writtenRight);
        return NumberOf(left) is { } a && NumberOf(right) is { } b ? a.CompareTo(b) : string.CompareOrdinal(left, right);
    }

    /// <summary>A line with its values put in. A name that has none becomes <paramref name="unset"/>, or stays if that is null.</summary>
    public string Substitute(string line, bool renamesLabels, string? unset = null)
    {
        var result = new StringBuilder();
        var at = 0;
        while (at < line.Length && result.Length <= Limits.ExpandedCharacters)
        {
            var replacement = line[at] switch
            {
                '$' when renamesLabels => ReadLabel(line, ref at),
                '&' => ReadVariable(line, ref at, unset),
                '%' => ReadCount(line, ref at, unset),
                _ => null,
            };
            if (replacement is null)
            {
                result.Append(line[at++]);
            }
            else
            {
                result.Append(replacement);
            }
        }

        return result.ToString();
    }

    private static string NameAt(string line, int start) => new([.. line.Skip(start).TakeWhile(IsNamePart)]);

    /// <summary>The members of a value such as <c>(00,03,04)</c>. Any other value is a list of itself, or of nothing.</summary>
    private static string[] Items(string value) => value switch
    {
        ['(', .., ')'] => value.Substring(1, value.Length - 2).Split(','),
        [] => [],
        _ => [value],
    };

    // An arrow joins a parameter to the text after it.
    private static int ArrowLength(string line, int at)
    {
        if (string.CompareOrdinal(line, at, "->", 0, 2) == 0)
        {
            return 2;
        }

        return at < line.Length && line[at] == '\u2192' ? 1 : 0;
    }

    // Each of the three readers returns null, having moved nowhere, if the text is to stay as it is.
    private string? ReadLabel(string line, ref int at)
    {
        var name = NameAt(line, at + 1);
        if (name.Length == 0 || !labels.Contains(name))
        {
            return null;
        }

        at += 1 + name.Length;
        return $"{name}${Numerals.Decimal(parser.Expansions + 1)}";
    }

    private string? ReadVariable(string line, ref int at, string? unset)
    {
        var name = NameAt(line, at + 1);
        if (ValueOf(name, unset) is not { } value)
        {
            return null;
        }

        at += 1 + name.Length;
        var member = Subscript(line, ref at, value);
        at += ArrowLength(line, at);
        return member;
    }

    private string? ReadCount(string line, ref int at, string? unset)
    {
        if (string.Compare(line, at, CountPrefix, 0, CountPrefix.Length, StringComparison.OrdinalIgnoreCase) != 0)
        {
            return null;
        }

        var name = NameAt(line, at + CountPrefix.Length);
        if (ValueOf(name, unset) is not { } value)
        {
            return null;
        }

        at += CountPrefix.Length + name.Length + ")".Length;
        return Numerals.Decimal(Items(value).Length);
    }

    private string? ValueOf(string name, string? unset)
    {
        if (name.Length == 0)
        {
            return null;
        }

        return values.TryGetValue(name, out var known) ? known : unset;
    }

    /// <summary>The member of a list that a number in square brackets picks, counted from 1, or else the whole value.</summary>
    private string Subscript(string line, ref int at, string value)
    {
        var close = at < line.Length && line[at] == '[' ? line.IndexOfAny(['[', ']'], at + 1) : -1;
        if (close < 0 || line[close] != ']')
        {
            return value;
        }

        var index = NumberOf(Evaluate(line.Substring(at + 1, close - at - 1)));
        var items = Items(value);
        at = close + 1;
        return index >= 1 && index <= items.Length ? items[index.Value - 1] : string.Empty;
    }

    /// <summary>The number that some text works out to, or else the text without its quotes. A variable that is not set is 0.</summary>
    private string Evaluate(string written)
    {
        var value = Substitute(written, renamesLabels: true, unset: "0");
        if (value.Length > LongestValue)
        {
            fail($"a value has grown to more than {LongestValue} characters");
        }

        if (value is ['\'', .., '\''])
        {
            return value.Substring(1, value.Length - 2);
        }

        return NumberOf(value) is { } number ? Numerals.Decimal(number) : value;
    }

    private long? NumberOf(string value)
    {
        var scanner = new Scanner(parser.Scanner.Dialect, new SourceText(string.Empty, value));
        return ExpressionReader.Read(scanner) is NumberExpr number && scanner.Position == value.Length ? number.Value : null;
    }
}
