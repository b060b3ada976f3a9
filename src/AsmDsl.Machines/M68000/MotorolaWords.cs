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
        var (start, depth) = (scanner.Position, 0);
        while (scanner.Current is not ('\n' or '\r' or ';') && (depth > 0 || !(Scanner.IsBlank(scanner.Current) || (endsAtComma && scanner.Current == ','))))
        {
            depth += scanner.Current == '(' ? 1 : scanner.Current == ')' ? -1 : 0;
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
        for (var more = !scanner.AtEnd && (scanner.Current != '*' || scanner.Peek(1) == ','); more; more = arguments.Count <= most && scanner.Try(','))
        {
            var nextLine = scanner.AtEnd ? scanner.Source.AfterTerminator(scanner.Source.EndOfLine(scanner.Position)) : int.MaxValue;
            scanner.Position = nextLine < scanner.Text.Length && scanner.Text[nextLine] == '&' ? nextLine + 1 : scanner.Position;
            arguments.Add(ReadBracketed(scanner) ?? (Read(scanner, endsAtComma: true).Text is not "''" and var text ? text : string.Empty));
        }

        return arguments;
    }

    private static string? ReadBracketed(Scanner scanner)
    {
        scanner.SkipAllBlanks();
        var start = scanner.Position;
        while (scanner.Text[Math.Min(start, scanner.Text.Length - 1)] == '<' && scanner.Current is not ('\n' or '\r'))
        {
            scanner.SkipItem();
            if (scanner.Current == '>')
            {
                return scanner.Text.Substring(start + 1, scanner.Position++ - start - 1);
            }
        }

        scanner.Position = start;
        return null;
    }
}
