using System.Text;
using System.Text.RegularExpressions;

namespace AsmDsl.Machines.Shared.Cpp;

/// <summary>The macros of the C preprocessor, and their expansion in one line.</summary>
/// <remarks>A macro is not expanded again inside its own expansion, so expansion ends. Its depth and length are limited too.</remarks>
internal sealed class CMacros
{
    private const int Deepest = 200;

    // A string, a character, a word or number, the paste operator, or any one character.
    private static readonly Regex Token = new(@"""(?:\\.|[^""\\])*""|'(?:\\.|[^'\\])'|\w+|##|.", RegexOptions.Singleline);

    private readonly Dictionary<string, Macro> macros = [];
    private readonly HashSet<string> expanding = [];
    private long tokensMade;
    private int depth;

    /// <summary>Why the last expansion failed, or null.</summary>
    public string? Mistake { get; private set; }

    public static List<string> Split(string text) => [.. Token.Matches(text).Cast<Match>().Select(match => match.Value)];

    public static bool IsName(string token) => char.IsLetter(token[0]) || token[0] == '_';

    public bool IsDefined(string name) => macros.ContainsKey(name);

    public void Undefine(string name) => macros.Remove(name);

    /// <summary>Takes what follows <c>#define</c>, and says whether it had the shape of a definition.</summary>
    public bool Define(string text)
    {
        var tokens = Split(text);
        var close = tokens is [_, "(", ..] ? tokens.IndexOf(")") : 0;
        if (tokens.Count == 0 || !IsName(tokens[0]) || close < 0)
        {
            return false;
        }

        List<string>? parameters = close == 0 ? null : [.. tokens.Take(close).Skip(2).Where(IsName)];
        macros[tokens[0]] = new Macro(parameters, Split(string.Concat(tokens.Skip(close + 1)).Trim()));
        return true;
    }

    /// <summary>Expands the token at a position if it calls a macro, and moves past what it took.</summary>
    public string ExpandAt(List<string> tokens, ref int position)
    {
        var name = tokens[position++];
        if (Mistake is not null || !macros.TryGetValue(name, out var macro) || expanding.Contains(name))
        {
            return name;
        }

        var arguments = macro.Parameters is null ? [] : ReadArguments(name, macro.Parameters.Count, tokens, ref position);
        if (arguments is null)
        {
            return name;
        }

        var body = Split(Substitute(macro, arguments));
        expanding.Add(name);
        var text = Expand(body);
        expanding.Remove(name);
        return text;
    }

    public string Expand(List<string> tokens)
    {
        tokensMade += tokens.Count + 1;
        if (depth == Deepest || tokensMade > Limits.Expansions * 4L)
        {
            Mistake ??= $"macros nest more than {Deepest} deep here, or make too much text";
        }

        depth++;
        var text = new StringBuilder();
        for (var position = 0; position < tokens.Count && Mistake is null;)
        {
            text.Append(ExpandAt(tokens, ref position));
            CheckLength(text);
        }

        depth--;
        return text.ToString();
    }

    private static bool IsBlank(string token) => char.IsWhiteSpace(token[0]);

    private void CheckLength(StringBuilder text)
    {
        if (text.Length > Limits.Expansions)
        {
            Mistake ??= "this macro makes too much text";
        }
    }

    /// <summary>The arguments in the brackets that follow, or null if there are none, when the name is an ordinary word.</summary>
    private List<string>? ReadArguments(string name, int wanted, List<string> tokens, ref int position)
    {
        var open = tokens.FindIndex(position, token => !IsBlank(token));
        if (open < 0 || tokens[open] != "(")
        {
            return null;
        }

        var arguments = new List<string>();
        var start = open + 1;
        var brackets = 0;
        for (var i = start; i < tokens.Count; i++)
        {
            brackets += tokens[i] switch { "(" => 1, ")" => -1, _ => 0 };
            if (brackets < 0 || (brackets == 0 && tokens[i] == ","))
            {
                arguments.Add(string.Concat(tokens.GetRange(start, i - start)).Trim());
                start = i + 1;
            }

            if (brackets < 0)
            {
                position = start;
                var fits = arguments.Count == wanted || (wanted == 0 && arguments is [""]);
                Mistake ??= fits ? null : $"'{name}' takes {wanted} arguments, not {arguments.Count}";
                return fits ? arguments : null;
            }
        }

        Mistake ??= $"the arguments of '{name}' have no closing ) on this line";
        return null;
    }

    /// <summary>An argument is expanded first, unless <c>#</c> quotes it or <c>##</c> pastes it to its neighbour.</summary>
    private string Substitute(Macro macro, List<string> arguments)
    {
        var body = macro.Body;
        var text = new StringBuilder();
        var before = string.Empty;
        for (var i = 0; i < body.Count && Mistake is null; i++)
        {
            var token = body[i];
            var after = body.Skip(i + 1).FirstOrDefault(next => !IsBlank(next));
            var isPasted = before == "##" || after == "##";
            var number = macro.Parameters?.IndexOf(token) ?? -1;
            text.Append(token switch
            {
                "##" => string.Empty,
                "#" when after is not null && macro.Parameters?.Contains(after) == true => string.Empty,
                _ when IsBlank(token) => isPasted ? string.Empty : token,
                _ when number < 0 => token,
                _ when before == "#" => '"' + arguments[number].Replace("\\", "\\\\").Replace("\"", "\\\"") + '"',
                _ => isPasted ? arguments[number] : Expand(Split(arguments[number])),
            });
            before = IsBlank(token) ? before : token;
            CheckLength(text);
        }

        return text.ToString();
    }

    /// <summary>A macro with no brackets after its name has null parameters.</summary>
    private sealed record Macro(List<string>? Parameters, List<string> Body);
}
