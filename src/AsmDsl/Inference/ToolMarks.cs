using AsmDsl.Machines;

namespace AsmDsl.Inference;

/// <summary>Finds the words in a program that name a machine's own tools, or that only those tools write.</summary>
internal static class ToolMarks
{
    /// <summary>The ids whose marks some sources have. No machine's tables are built.</summary>
    public static List<string> IdsIn(IReadOnlyList<AssemblySource> sources) =>
        [.. MachineCatalogue.Ids.Where(id => HasAny(sources, MachineMarks.Of(id)))];

    /// <summary>Whether some sources have what every program for a machine has.</summary>
    public static bool HasUsualWords(Machine machine, IReadOnlyList<AssemblySource> sources) =>
        MachineMarks.UsualIn(machine.Id) is var words && (words.Length == 0 || HasAny(sources, words));

    private static bool HasAny(IReadOnlyList<AssemblySource> sources, string[] words) =>
        sources.Any(source => Array.Exists(words, word => HasWord(source.Text.Text, word)));

    private static bool HasWord(string text, string word)
    {
        for (var at = text.IndexOf(word, StringComparison.Ordinal); at >= 0; at = text.IndexOf(word, at + 1, StringComparison.Ordinal))
        {
            var end = at + word.Length;
            var continuesBefore = at > 0 && char.IsLetter(text[at - 1]);
            var continuesAfter = end < text.Length && char.IsLetter(text[end]);
            if (!continuesBefore && !continuesAfter)
            {
                return true;
            }
        }

        return false;
    }
}
