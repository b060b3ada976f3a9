using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>A string as MARS reads and stores it. It is read as UTF-8, like any other, and bound as one byte for each character.</summary>
internal sealed class MarsText() : StringOperand("text", "the text, which is stored as Latin-1")
{
    public override object? Read(Scanner scanner)
    {
        if (scanner.Current != '"')
        {
            return null;
        }

        var first = scanner.Position + 1;
        scanner.Position = first;
        while (scanner.Current is not ('\n' or '\r') && !Closes(scanner.Text, first, scanner.Position))
        {
            scanner.Position++;
        }

        if (scanner.Current == '"')
        {
            scanner.Position++;
        }

        return Encoding.UTF8.GetBytes(Unescape(scanner.Text.Substring(first, scanner.Position - first)));
    }

    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Payload is not byte[] bytes)
        {
            return argument.Payload;
        }

        var text = Encoding.UTF8.GetString(bytes);
        if (argument.Span.Text is ['"'] or ['"', .., not '"'])
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, argument.Span,
                "the closing \" is missing, so the string runs to the end of the line, and may lose its last character");
        }
        else if (text.FirstOrDefault(character => character > byte.MaxValue) is not '\0' and var wide)
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, argument.Span,
                $"MARS keeps one byte of each character, so U+{Numerals.Hex(wide, 4)} prints as another; keep to Latin-1");
        }

        return text.Select(character => (byte)character).ToArray();
    }

    /// <summary>No quote after a backslash closes a string, even if that backslash is the second of a pair.</summary>
    private static bool Closes(string text, int first, int position) =>
        text[position] == '"' && (position == first || text[position - 1] != '\\');

    /// <summary>
    /// The last character is taken for the closing quote, whatever it is, unless it ends an escape. There are no octal or hex escapes:
    /// after a backslash, any character without a meaning stands for itself.
    /// </summary>
    private static string Unescape(string written)
    {
        var text = new StringBuilder();
        for (var i = 0; i < written.Length - 1; i++)
        {
            if (written[i] != '\\')
            {
                text.Append(written[i]);
                continue;
            }

            i++;
            var meaning = "ntrbf0".IndexOf(written[i]);
            text.Append(meaning < 0 ? written[i] : "\n\t\r\b\f\0"[meaning]);
        }

        return text.ToString();
    }
}
