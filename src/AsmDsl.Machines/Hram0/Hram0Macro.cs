using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>A macro. Its parameters are <c>args[0]</c> and so on, or are named in its header; its labels are private to each use.</summary>
internal sealed class Hram0Macro
{
    private readonly List<string> parameters = [];
    private readonly HashSet<string> labels = new(StringComparer.OrdinalIgnoreCase);
    private string body = string.Empty;
    private long arity;

    /// <summary>Reads a definition, from after <c>BEGIN MACRO</c> to the end of <c>END MACRO</c>.</summary>
    public static void Define(SourceParser parser, SourceSpan begin)
    {
        var scanner = parser.Scanner;
        var macro = new Hram0Macro();
        scanner.SkipAllBlanks();
        var span = new SourceSpan(scanner.Source, scanner.Position, scanner.NameLength());
        var isMnemonic = parser.Layout.Machine.Instructions.Find(span.Text) is not null;
        if (scanner.ReadName() is null || !macro.ReadParameters(scanner))
        {
            parser.Diagnostics.Report(
                Rules.Syntax, begin, "a macro starts with BEGIN MACRO, its name, and the number of its parameters if it has any");
        }
        else if (isMnemonic || parser.Macros.Find(span.Text) is not null)
        {
            parser.Diagnostics.Report(Rules.DuplicateSymbol, span, $"'{span.Text}' is already a macro or an instruction; rename this one");
        }

        // Even after a mistake in the header the macro is defined, so that its uses are not errors too.
        if (!macro.ReadBody(scanner))
        {
            parser.Diagnostics.Report(Rules.Syntax, begin, "BEGIN MACRO has no END MACRO to close it");
            Hram0Sections.StopReading(parser.Layout);
        }
        else if (span.Length > 0 && !isMnemonic)
        {
            parser.Macros.Set(span.Text, macro.Expand);
        }
    }

    private bool ReadParameters(Scanner scanner)
    {
        if (scanner.Try('('))
        {
            while (scanner.ReadName() is { } name)
            {
                parameters.Add(name);
            }

            arity = parameters.Count;
            return scanner.Try(')') && scanner.AtEnd;
        }

        scanner.SkipAllBlanks();
        arity = (Literals.ReadDigits(scanner, 0, 10) as NumberExpr)?.Value ?? 0;
        return scanner.AtEnd;
    }

    private bool ReadBody(Scanner scanner)
    {
        var start = NextLine();
        for (var line = start; line < scanner.Text.Length; line = NextLine())
        {
            var word = Hram0Sections.ReadWord(scanner);
            if (scanner.Try(':'))
            {
                labels.Add(word);
            }
            else if (word is "BEGIN" or "END")
            {
                body = scanner.Text.Substring(start, line - start);
                var isClosed = word == "END" && Hram0Sections.ReadWord(scanner) == "MACRO";
                scanner.ReadRest();
                return isClosed;
            }
        }

        return false;

        int NextLine()
        {
            var endOfLine = scanner.Source.EndOfLine(scanner.Position);
            scanner.Position = Math.Min(scanner.Text.Length, scanner.Source.AfterTerminator(endOfLine));
            return scanner.Position;
        }
    }

    private void Expand(SourceParser parser, SourceSpan call)
    {
        var arguments = parser.ReadMacroArguments();
        if (arguments.Count != arity)
        {
            var message = $"the macro {call.Text} takes {Numerals.Decimal(arity)} operands, but here has {arguments.Count}";
            parser.Diagnostics.Report(Rules.Syntax, call, message);
            parser.Layout.AddUnknown(call);
            return;
        }

        var reader = new Scanner(parser.Scanner.Dialect, new SourceText(string.Empty, body));
        var labelSuffix = $"__{parser.Expansions}";
        parser.Expand(body, call, (_, at) =>
        {
            reader.Position = at;
            if (reader.NameLength() == 0)
            {
                return null;
            }

            var replacement = Substitute(reader, arguments, labelSuffix);
            return (reader.Position - at, replacement);
        });
    }

    /// <summary>Reads a word of the body, and gives what stands in its place.</summary>
    private string Substitute(Scanner reader, List<SourceSpan> arguments, string labelSuffix)
    {
        var start = reader.Position;
        var word = reader.ReadName()!;
        var end = reader.Position;
        var index = word.Equals("args", StringComparison.OrdinalIgnoreCase) ? ReadIndex(reader) : null;
        if (index < arguments.Count)
        {
            return arguments[(int)index].Text;
        }

        reader.Position = end;
        var isMnemonic = reader.Current != ':' && StartsLine(start);
        if (isMnemonic)
        {
            return word;
        }

        var parameter = parameters.FindIndex(name => name.Equals(word, StringComparison.OrdinalIgnoreCase));
        if (parameter >= 0)
        {
            return arguments[parameter].Text;
        }

        // After & the word is a variable, which may be spelled like a label.
        var isVariable = start > 0 && body[start - 1] == '&';
        return labels.Contains(word) && !isVariable ? word + labelSuffix : word;
    }

    private static long? ReadIndex(Scanner reader) =>
        reader.Try('[') && Literals.ReadDigits(reader, 0, 10) is NumberExpr index && reader.Try(']') ? index.Value : null;

    private bool StartsLine(int offset)
    {
        while (offset > 0 && Scanner.IsBlank(body[offset - 1]))
        {
            offset--;
        }

        return offset == 0 || body[offset - 1] is '\n' or '\r';
    }
}
