using AsmDsl.Annotations;
using AsmDsl.Linking;
using AsmDsl.Text;
using Microsoft.CodeAnalysis.CSharp;

namespace AsmDsl.Generator.Emitting;

/// <summary>Makes C# names from labels and file names.</summary>
internal static class CSharpNames
{
    public const string Labels = "Labels";

    public static bool IsIdentifier(string name) => name.Length > 0 && !char.IsDigit(name[0]) && name.All(IsNamePart);

    public static string Escape(string name) => SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string EscapeType(string name) =>
        SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None ? Escape(name) : "@" + name;

    public static string Quote(string text) => SymbolDisplay.FormatLiteral(text, quote: true);

    /// <summary>The parts of a root namespace, which is made from a project's name and so may have any characters.</summary>
    public static string[] NamespaceParts(string name) =>
        [.. name.Split(['.'], StringSplitOptions.RemoveEmptyEntries).Select(ToIdentifier)];

    /// <summary>
    /// A different name for each symbol. One that is spelled as its C# name has first claim to it.
    /// A later one keeps its own spelling if it can, and otherwise gets a number.
    /// </summary>
    public static IEnumerable<(string Name, ImageSymbol Symbol)> NameLabels(IReadOnlyList<ImageSymbol> symbols)
    {
        var taken = new HashSet<string> { Labels };
        var keepsSpelling = symbols.Select(symbol => MemberNames.Pascal(symbol.Name) == symbol.Name && taken.Add(symbol.Name)).ToList();
        var lastNumbers = new Dictionary<string, int>();
        for (var i = 0; i < symbols.Count; i++)
        {
            yield return (keepsSpelling[i] ? symbols[i].Name : Choose(symbols[i].Name), symbols[i]);
        }

        string Choose(string label)
        {
            var wanted = MemberNames.Pascal(label);
            var isUsableAsSpelled = label.Length <= SignatureRules.LongestName && IsIdentifier(label);
            var name = taken.Contains(wanted) && isUsableAsSpelled ? label : wanted;
            while (!taken.Add(name))
            {
                var number = lastNumbers.TryGetValue(wanted, out var last) ? last + 1 : 2;
                lastNumbers[wanted] = number;
                name = $"{wanted}_{Numerals.Decimal(number)}";
            }

            return name;
        }
    }

    /// <summary>The name that is wanted, lengthened until it is none of those that are taken.</summary>
    public static string Unused(string wanted, ISet<string> taken)
    {
        while (!taken.Add(wanted))
        {
            wanted += "_";
        }

        return wanted;
    }

    private static string ToIdentifier(string text)
    {
        var name = string.Concat(text.TrimStart('@').Select(c => IsNamePart(c) ? c : '_'));
        return char.IsDigit(text[0]) ? "_" + name : name;
    }

    // C# allows more, but ignores some of it when it compares names.
    private static bool IsNamePart(char c) => c == '_' || char.IsLetterOrDigit(c);
}
