using System.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace AsmDsl.MachineGenerator;

/// <summary>Makes C# names from whatever a description calls things.</summary>
internal static class Names
{
    /// <summary>The members that every type has.</summary>
    public static readonly string[] OfObject =
        ["Equals", "Finalize", "GetHashCode", "GetType", "MemberwiseClone", "ReferenceEquals", "ToString"];

    /// <summary><c>MOVE.L</c> gives <c>MoveL</c>, <c>%o0</c> gives <c>O0</c>, and a name in mixed case keeps it.</summary>
    public static string Pascal(string text, string beforeDigit = "Op")
    {
        var name = new StringBuilder();
        var spaced = new string([.. text.Replace("+", " Plus ").Select(c => char.IsLetterOrDigit(c) ? c : ' ')]);
        foreach (var word in spaced.Split([' '], StringSplitOptions.RemoveEmptyEntries))
        {
            var rest = word.Substring(1);
            name.Append(char.ToUpperInvariant(word[0])).Append(word.Any(char.IsLower) ? rest : rest.ToLowerInvariant());
        }

        return name.Length == 0 || char.IsDigit(name[0]) ? beforeDigit + name : name.ToString();
    }

    public static string Camel(string text)
    {
        var name = Pascal(text, "Operand");
        return char.ToLowerInvariant(name[0]) + name.Substring(1);
    }

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>
    /// The name if <paramref name="claim"/> grants it, and otherwise the first that it grants with the suffix and a number.
    /// </summary>
    public static string Unique(string name, Func<string, bool> claim, string suffix = "")
    {
        var candidate = name;
        for (var attempt = 1; !claim(candidate); attempt++)
        {
            candidate = attempt == 1 ? name + suffix : FormattableString.Invariant($"{name}{suffix}{attempt}");
        }

        return candidate;
    }
}
