using System.Text;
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

    public static string EscapeType(string name) => SyntaxFacts.GetContextualKeywordKind(name) == SyntaxKind.None ? Escape(name) : "@" + name;

    /// <summary>Joins the words of a name: <c>max_len</c>, <c>MAX_LEN</c>, <c>.maxLen</c> and <c>max-len</c> all give <c>MaxLen</c>.</summary>
    public static string Pascal(string name)
    {
        var keepsCase = name.Any(char.IsLower);
        var joined = new StringBuilder();
        for (var i = 0; i < name.Length && joined.Length < SignatureRules.LongestName; i++)
        {
            if (char.IsLetterOrDigit(name[i]))
            {
                var startsWord = i == 0 || !char.IsLetterOrDigit(name[i - 1]);
                joined.Append(startsWord ? char.ToUpperInvariant(name[i]) : keepsCase ? name[i] : char.ToLowerInvariant(name[i]));
            }
        }

        return (joined.Length == 0 || char.IsDigit(joined[0]) ? joined.Insert(0, '_') : joined).ToString();
    }

    /// <summary>The parts of a root namespace, which is made from a project's name and so may have any characters.</summary>
    public static string[] NamespaceParts(string name) =>
    [
        .. name.Split(['.'], StringSplitOptions.RemoveEmptyEntries)
            .Select(part => (char.IsDigit(part[0]) ? "_" : string.Empty) + string.Concat(part.TrimStart('@').Select(c => IsNamePart(c) ? c : '_'))),
    ];

    /// <summary>
    /// A different name for each symbol. One that is spelled as its C# name has first claim to it.
    /// A later one keeps its own spelling if it can, and otherwise gets a number.
    /// </summary>
    public static IEnumerable<(string Name, ImageSymbol Symbol)> NameLabels(IReadOnlyList<ImageSymbol> symbols)
    {
        var taken = new HashSet<string> { Labels };
        var names = symbols.Select(symbol => Pascal(symbol.Name) == symbol.Name && taken.Add(symbol.Name) ? symbol.Name : null).ToList();
        var numbers = new Dictionary<string, int>();
        for (var i = 0; i < symbols.Count; i++)
        {
            yield return (names[i] ?? Choose(symbols[i].Name), symbols[i]);
        }

        string Choose(string label)
        {
            var wanted = Pascal(label);
            var name = taken.Contains(wanted) && label.Length <= SignatureRules.LongestName && IsIdentifier(label) ? label : wanted;
            while (!taken.Add(name))
            {
                name = $"{wanted}_{Numerals.Decimal(numbers[wanted] = numbers.TryGetValue(wanted, out var last) ? last + 1 : 2)}";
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

    // C# allows more, but ignores some of it when it compares names.
    private static bool IsNamePart(char c) => c == '_' || char.IsLetterOrDigit(c);
}
