namespace AsmDsl.Machines.Sic;

/// <summary>The condition of a macro's IF or WHILE: comparisons in brackets, joined by AND and OR. AND binds tighter.</summary>
internal static class SicMacroCondition
{
    private static readonly string[] Comparisons = ["EQ", "NE", "LT", "LE", "GT", "GE"];

    /// <summary>Whether the condition holds; null if the text is no condition.</summary>
    public static bool? Evaluate(string written, SicMacroValues values)
    {
        var words = WordsInBrackets(written);
        var anyEarlierHolds = false;
        var allHold = true;
        for (var i = 0; i + 2 < words.Length; i += 4)
        {
            var comparison = words[i + 1].ToUpperInvariant();
            if (!Comparisons.Contains(comparison))
            {
                return null;
            }

            allHold &= Satisfies(values.Compare(words[i], words[i + 2]), comparison);
            switch (i + 3 < words.Length ? words[i + 3].ToUpperInvariant() : null)
            {
                case null:
                    return anyEarlierHolds || allHold;
                case "OR":
                    anyEarlierHolds |= allHold;
                    allHold = true;
                    break;
                case not "AND":
                    return null;
            }
        }

        return null;
    }

    // What follows the closing bracket is a comment.
    private static string[] WordsInBrackets(string written)
    {
        var depth = 0;
        for (var i = 0; i < written.Length; i++)
        {
            depth += written[i] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth <= 0)
            {
                return i > 1 ? written.Substring(1, i - 1).Split([' ', '\t'], StringSplitOptions.RemoveEmptyEntries) : [];
            }
        }

        return [];
    }

    private static bool Satisfies(int order, string comparison) => comparison switch
    {
        "EQ" => order == 0,
        "NE" => order != 0,
        "LT" => order < 0,
        "LE" => order <= 0,
        "GT" => order > 0,
        _ => order >= 0,
    };
}
