using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// A macro of armasm. The line after <c>MACRO</c> shows a call, such as <c>$label swap $a, $b=r1</c>, and the body runs to <c>MEND</c>.
/// </summary>
internal sealed class KeilMacro(string? labelName, List<(string Name, string Default)> parameters, string body)
{
    public static void Define(SourceParser parser, SourceSpan word)
    {
        if (parser.ReadBlock(word, inner => inner.Equals("MACRO", StringComparison.OrdinalIgnoreCase), "MEND")?.Body is not { } block)
        {
            return;
        }

        var lines = block.Text.Split('\n');
        var first = Array.FindIndex(lines, line => WithoutComment(line).Length > 0);
        var prototype = first < 0 ? string.Empty : WithoutComment(lines[first]);
        var labelName = prototype is ['$', ..] ? TakeWord(ref prototype) : null;
        var name = TakeWord(ref prototype);
        var parameters = prototype.Split([','], StringSplitOptions.RemoveEmptyEntries).Select(ParameterOf).ToList();
        if (name.Length == 0 || parameters.Exists(parameter => parameter.Name is not ['$', _, ..]))
        {
            parser.Diagnostics.Report(Rules.Syntax, word, "the line after MACRO must give its name and parameters, as in: swap $a, $b");
            return;
        }

        parser.Macros.Set(name, new KeilMacro(labelName, parameters, string.Join("\n", lines.Skip(first + 1))).Call);
    }

    private static string WithoutComment(string line) => line.Split(';')[0].Trim();

    private static string TakeWord(ref string text)
    {
        var word = string.Concat(text.TakeWhile(c => !Scanner.IsBlank(c)));
        text = text.Substring(word.Length).TrimStart();
        return word;
    }

    private static (string Name, string Default) ParameterOf(string text) =>
        text.Split(['='], 2) is [var name, var value] ? (name.Trim(), value.Trim().Trim('"')) : (text.Trim(), string.Empty);

    /// <summary>If <c>$name</c> starts at an offset: its length, with any dot that ends it, and what replaces it.</summary>
    private static (int Length, string Text)? Substitute(Dialect dialect, Dictionary<string, string> values, string text, int at)
    {
        if (text[at] != '$')
        {
            return null;
        }

        var end = at + 1;
        while (end < text.Length && dialect.IsNamePart(text[end]))
        {
            end++;
        }

        var dot = end < text.Length && text[end] == '.' ? 1 : 0;
        return values.TryGetValue(text.Substring(at, end - at), out var value) ? (end - at + dot, value) : null;
    }

    private void Call(SourceParser parser, SourceSpan call)
    {
        var given = parser.ReadMacroArguments();
        if (given.Count > parameters.Count)
        {
            parser.Diagnostics.Report(Rules.Syntax, call, $"the macro {call.Text} takes {parameters.Count} arguments, not {given.Count}");
            parser.DefineLabel();
            parser.Layout.AddUnknown(call);
            return;
        }

        var values = new Dictionary<string, string>();
        if (labelName is not null)
        {
            values[labelName] = parser.TakeLabel()?.Name ?? string.Empty;
        }

        // A bar asks for the default.
        for (var i = 0; i < parameters.Count; i++)
        {
            var text = i < given.Count ? given[i].Text : string.Empty;
            values[parameters[i].Name] = text == "|" ? parameters[i].Default : text;
        }

        var dialect = parser.Scanner.Dialect;
        parser.Expand(body, call, (text, at) => Substitute(dialect, values, text, at));
    }
}
