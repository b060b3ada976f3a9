namespace AsmDsl.Inference;

/// <summary>The mnemonics and directives of a built-in machine, as they were written down from its tables when this was built.</summary>
/// <param name="words">All of them, with blanks between.</param>
/// <param name="suffixes">The same for what may be written inside a mnemonic.</param>
internal sealed partial class KnownWords(string words, string suffixes)
{
    private readonly HashSet<string> words = new(words.Split(' '), StringComparer.OrdinalIgnoreCase);
    private readonly string[] suffixes = suffixes.Split(' ', StringSplitOptions.RemoveEmptyEntries);

    public static partial KnownWords Of(string id);

    /// <summary>True of every word that the machine knows, and of a few more, since a suffix is allowed anywhere.</summary>
    public bool MayInclude(string word)
    {
        if (words.Contains(word))
        {
            return true;
        }

        foreach (var suffix in suffixes)
        {
            for (var at = 1; at + suffix.Length <= word.Length; at++)
            {
                var isThere = string.Compare(word, at, suffix, 0, suffix.Length, StringComparison.OrdinalIgnoreCase) == 0;
                if (isThere && words.Contains(word.Remove(at, suffix.Length)))
                {
                    return true;
                }
            }
        }

        return false;
    }
}
