using AsmDsl.Diagnostics;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>A macro as Beck's macro processor has them, with positional and keyword parameters.</summary>
internal sealed class SicMacro(List<(string Name, string Default)> parameters, string[] lines)
{
    /// <summary>Reads a definition, from the word MACRO to its MEND.</summary>
    public static void Define(SourceParser parser, SourceSpan word)
    {
        var name = parser.TakeLabel();
        var parameters = ReadParameters(parser);
        var block = parser.ReadBlock(word, opener => opener.Equals("MACRO", StringComparison.OrdinalIgnoreCase), "MEND");
        if (name is null)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, "MACRO needs a label before it, which names the macro");
        }
        else if (block is var (body, _))
        {
            var lines = body.Text.Split(['\r', '\n'], StringSplitOptions.RemoveEmptyEntries);
            parser.Macros.Set(name.Value.Name, new SicMacro(parameters, lines).Call);
        }
    }

    private static List<(string Name, string Default)> ReadParameters(SourceParser parser)
    {
        var parameters = new List<(string Name, string Default)>();
        parser.Scanner.SkipAllBlanks();
        foreach (var parameter in parser.Scanner.Current == '&' ? parser.ReadMacroArguments() : [])
        {
            var (key, value) = SplitKeyword(parameter.Text);
            var isWellFormed = key is ['&', _, ..] && key.Skip(1).All(SicMacroValues.IsNamePart);
            if (!isWellFormed || parameters.Exists(other => other.Name == key.Substring(1)))
            {
                parser.Diagnostics.Report(Rules.Syntax, parameter,
                    "a parameter must be & and a name of its own, such as &BUFFER or &DEVICE=F1");
            }

            parameters.Add((key.TrimStart('&'), value ?? string.Empty));
        }

        return parameters;
    }

    private static (string Key, string? Value) SplitKeyword(string text) =>
        text.IndexOf('=') is > 0 and var at ? (text.Substring(0, at), text.Substring(at + 1)) : (text, null);

    private void Call(SourceParser parser, SourceSpan word)
    {
        var values = new Dictionary<string, string>();
        parameters.ForEach(parameter => values[parameter.Name] = parameter.Default);
        var next = 0;
        foreach (var argument in parameters.Count > 0 ? parser.ReadMacroArguments() : [])
        {
            var (key, value) = SplitKeyword(argument.Text);
            var isKeyword = value is not null && key.TrimStart('&').All(SicMacroValues.IsNamePart);
            if (isKeyword ? !values.ContainsKey(key.TrimStart('&')) : next == parameters.Count)
            {
                var known = string.Join(", ", parameters.Select(parameter => "&" + parameter.Name));
                parser.Diagnostics.Report(Rules.Syntax, argument, $"{word.Text} has no parameter for '{argument.Text}'; it has {known}");
                parser.DefineLabel();
                parser.Layout.AddUnknown(word);
                return;
            }

            if (isKeyword)
            {
                values[key.TrimStart('&')] = value!;
                continue;
            }

            // An empty argument leaves the default.
            if (argument.Length > 0)
            {
                values[parameters[next].Name] = argument.Text;
            }

            next++;
        }

        new SicMacroExpander(parser, word, lines, values).Expand();
    }
}
