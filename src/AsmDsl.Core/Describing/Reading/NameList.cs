using System.Globalization;
using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>Reads lists of registers' names, in which <c>r0..r7</c> stands for eight.</summary>
internal static class NameList
{
    private const int MostDigits = 6;

    public static List<Token> Read(TokenReader tokens, string what)
    {
        var names = new List<Token>();
        do
        {
            names.AddRange(ReadItem(tokens, what));
        }
        while (tokens.Try(","));
        return names;
    }

    /// <summary>Reads one name or range. A name may stand in quotes.</summary>
    public static List<Token> ReadItem(TokenReader tokens, string what)
    {
        var first = ReadName(tokens, what);
        if (!tokens.Try(".."))
        {
            return [first];
        }

        var last = ReadName(tokens, "the last name of the range");
        var span = tokens.Since(first.Span);
        if (Split(first.Text) is not var (prefix, from) || Split(last.Text) is not var (other, to) || prefix != other || to < from)
        {
            throw DescriptionException.Syntax(span, "the ends of a range differ only in a number that counts up, as in r0..r7");
        }

        if (to - from >= DescriptionLimits.Registers)
        {
            throw DescriptionException.Limit(span, $"a machine may have {DescriptionLimits.Registers} registers");
        }

        // As in r00..r15.
        var digits = first.Text.Length - prefix.Length;
        var numbers = Enumerable.Range(from, to - from + 1).Select(number => Numerals.Decimal(number).PadLeft(digits, '0'));
        return [.. numbers.Select(number => new Token(first.Kind, prefix + number, span))];
    }

    /// <summary>A name as a prefix and the number that it ends in, if it ends in one.</summary>
    public static (string Prefix, int Number)? Split(string name)
    {
        var prefix = name.TrimEnd('0', '1', '2', '3', '4', '5', '6', '7', '8', '9');
        return name.Length - prefix.Length is > 0 and <= MostDigits
            ? (prefix, int.Parse(name.Remove(0, prefix.Length), CultureInfo.InvariantCulture))
            : null;
    }

    private static Token ReadName(TokenReader tokens, string what)
    {
        if (tokens.Current.Kind != TokenKind.Text)
        {
            return tokens.Name(what);
        }

        var name = tokens.Take();
        var isSpelling = name.Text is [> ' ' and <= '~' and not (',' or '"' or '\'' or (>= '0' and <= '9')), ..]
            && name.Text.Skip(1).All(c => Lexer.IsNamePart(c) && c != '$')
            && name.Text.Any(char.IsLetterOrDigit);
        return isSpelling
            ? name
            : throw DescriptionException.Syntax(name.Span, "a register's name is letters and digits, after one mark at most");
    }
}
