using System.Text;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Reads operands as plain text, for the directives that pass them on.</summary>
internal static class MotorolaWords
{
    /// <summary>Takes the text up to a blank, or a comma, that is outside brackets and quotes.</summary>
    public static SourceSpan Read(Scanner scanner, bool endsAtComma)
    {
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        var depth = 0;
        while (scanner.Current is not ('\n' or '\r' or ';'))
        {
            var isSeparator = Scanner.IsBlank(scanner.Current) || (endsAtComma && scanner.Current == ',');
            if (isSeparator && depth <= 0)
            {
                break;
            }

            depth += scanner.Current switch { '(' => 1, ')' => -1, _ => 0 };
            scanner.SkipItem();
        }

        return scanner.SpanFrom(start);
    }

    /// <summary>
    /// Takes the arguments of a macro, but only one beyond <paramref name="most"/>.
    /// One in angle brackets may hold anything, and a line that starts with an ampersand continues them.
    /// </summary>
    public static List<string> ReadArguments(Scanner scanner, int most)
    {
        var arguments = new List<string>();
        scanner.StartOperands();
        var isComment = scanner.Current == '*' && scanner.Peek(1) != ',';
        if (scanner.AtEnd || isComment)
        {
            return arguments;
        }

        do
        {
            SkipToContinuation(scanner);
            arguments.Add(scanner.Dialect is EasyDialect ? ReadAsEasy68K(scanner) : ReadBracketed(scanner) ?? ReadPlain(scanner));
        }
        while (arguments.Count <= most && scanner.Try(','));

        return arguments;
    }

    /// <summary>The last character before a position that is not a blank.</summary>
    public static char CharacterBefore(string text, int position)
    {
        var before = position - 1;
        while (before >= 0 && Scanner.IsBlank(text[before]))
        {
            before--;
        }

        return before >= 0 ? text[before] : '\n';
    }

    private static void SkipToContinuation(Scanner scanner)
    {
        if (!scanner.AtEnd)
        {
            return;
        }

        var nextLine = scanner.Source.AfterTerminator(scanner.Source.EndOfLine(scanner.Position));
        if (nextLine < scanner.Text.Length && scanner.Text[nextLine] == '&')
        {
            scanner.Position = nextLine + 1;
        }
    }

    /// <summary>
    /// Takes an argument in capitals, apart from what is quoted. Angle brackets anywhere in it are dropped, and round ones hide no comma.
    /// </summary>
    private static string ReadAsEasy68K(Scanner scanner)
    {
        scanner.SkipAllBlanks();
        var text = new StringBuilder();
        var isBracketed = false;
        var isQuoted = false;
        for (; scanner.Current is not ('\n' or '\r'); scanner.Position++)
        {
            var next = scanner.Current;
            var isSeparator = next is ',' or ';' || Scanner.IsBlank(next);
            if (isSeparator && !isBracketed && !isQuoted)
            {
                break;
            }

            isQuoted ^= next == '\'';
            if (next == (isBracketed ? '>' : '<'))
            {
                isBracketed = !isBracketed;
            }
            else
            {
                text.Append(isQuoted || next > '~' ? next : char.ToUpperInvariant(next));
            }
        }

        return text.ToString() is not "''" and var argument ? argument : string.Empty;
    }

    // A pair of quotes with nothing between is an empty argument.
    private static string ReadPlain(Scanner scanner) =>
        Read(scanner, endsAtComma: true).Text is not "''" and var text ? text : string.Empty;

    private static string? ReadBracketed(Scanner scanner)
    {
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        var isBracketed = scanner.Current == '<';
        while (isBracketed && scanner.Current is not ('\n' or '\r'))
        {
            scanner.SkipItem();
            if (scanner.Current == '>')
            {
                var inside = scanner.Text.Substring(start + 1, scanner.Position - start - 1);
                scanner.Position++;
                return inside;
            }
        }

        scanner.Position = start;
        return null;
    }
}
