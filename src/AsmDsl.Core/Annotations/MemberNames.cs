using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>Relates labels to the names of C# members, in the same way at build time and at run time.</summary>
internal static class MemberNames
{
    /// <summary>Joins the words of a name: <c>max_len</c>, <c>MAX_LEN</c> and <c>.maxLen</c> all give <c>MaxLen</c>.</summary>
    public static string Pascal(string name)
    {
        var keepsCase = name.Any(char.IsLower);
        var joined = new StringBuilder();
        for (var i = 0; i < name.Length && joined.Length < SignatureRules.LongestName; i++)
        {
            if (!char.IsLetterOrDigit(name[i]))
            {
                continue;
            }

            var startsWord = i == 0 || !char.IsLetterOrDigit(name[i - 1]);
            var withinWord = keepsCase ? name[i] : char.ToLowerInvariant(name[i]);
            joined.Append(startsWord ? char.ToUpperInvariant(name[i]) : withinWord);
        }

        if (joined.Length == 0 || char.IsDigit(joined[0]))
        {
            joined.Insert(0, '_');
        }

        return joined.ToString();
    }

    /// <summary>
    /// With no label given, the member <c>CountWords</c> also finds <c>count_words</c>, unless several labels are that close.
    /// </summary>
    public static ImageSymbol? FindLabel(Image image, string member, string? label)
    {
        var exact = image.FindSymbol(label ?? member);
        if (exact is not null || label is not null)
        {
            return exact;
        }

        var alike = image.Symbols
            .Select(symbol => symbol.Name)
            .Where(name => Pascal(name).Equals(member, StringComparison.OrdinalIgnoreCase));
        return alike.Distinct().ToList() is [var only] ? image.FindSymbol(only) : null;
    }

    /// <summary>What to say when <see cref="FindLabel"/> finds nothing.</summary>
    public static Problem MissingLabel(Image image, string name, bool isData)
    {
        var suggestion = Spelling.Suggest(name, image.Symbols.Select(symbol => symbol.Name));
        var attribute = isData ? "AsmData" : "Routine";
        var wayOut = suggestion.Length > 0 ? suggestion : $"; define it, or name another as in [{attribute}(\"label\")]";
        return new Problem(Rules.UnboundMember, $"the program has no label '{name}'{wayOut}");
    }
}
