using System.Text.RegularExpressions;

namespace AsmDsl.Cli.Debugging;

/// <summary>The words after a command's name. Blanks or commas part them, but not inside quotes or around a lone plus or minus.</summary>
internal sealed partial class Arguments(string text, string usage)
{
    private readonly Queue<string> words = new(Word().Matches(text).Select(match => match.Value));

    /// <summary>All of them, as they were typed.</summary>
    public string Text => text;

    public string? Peek => words.TryPeek(out var word) ? word : null;

    public string? TakeIfAny() => words.TryDequeue(out var word) ? word : null;

    public string Take(string what) => TakeIfAny() ?? throw new UsageException($"expected {what}: {usage}");

    public bool TakeIf(string keyword) => keyword.Equals(Peek, StringComparison.OrdinalIgnoreCase) && words.TryDequeue(out _);

    public List<string> TakeRest()
    {
        List<string> rest = [.. words];
        words.Clear();
        return rest;
    }

    /// <summary>Takes a count if there is one, and requires that nothing follows it.</summary>
    public long? TakeLastCount(long maximum = long.MaxValue)
    {
        long? count = TakeIfAny() is { } word ? OptionValues.Number($"the N of '{usage}'", word, 1, maximum) : null;
        RequireEnd();
        return count;
    }

    public void RequireEnd()
    {
        if (Peek is { } extra)
        {
            throw new UsageException($"did not expect '{extra}': {usage}");
        }
    }

    [GeneratedRegex(
        """
          "(\\.|[^"\\])*"                # a string
        | '.'                            # a character
        | [^\s,]+ (\s+[+-]\s+[^\s,]+)*   # a word, or a sum with blanks around its signs
        """,
        RegexOptions.IgnorePatternWhitespace)]
    private static partial Regex Word();
}
