using AsmDsl.Text;

namespace AsmDsl.Inference;

/// <summary>The first words of a program's lines, which tell families of machines apart without assembling anything.</summary>
internal sealed class Vocabulary
{
    /// <summary>A mnemonic is this early on its line: at most a line number and a label come before it.</summary>
    private const int LeadingWords = 3;

    private const int MostLines = 2000;
    private const int LongestLine = 200;

    private static readonly char[] Separators = [' ', '\t', ':', ',', '('];

    private readonly List<string[]> lines = [];

    public Vocabulary(IEnumerable<SourceText> files)
    {
        foreach (var file in files)
        {
            for (var number = 1; number <= file.LineCount && lines.Count < MostLines; number++)
            {
                var line = file.Line(number);
                var start = line with { Length = Math.Min(line.Length, LongestLine) };
                var words = start.Text.Split(Separators, LeadingWords + 1, StringSplitOptions.RemoveEmptyEntries);

                // Whatever marks a comment, it is no letter. The words of a comment say nothing.
                var leading = words.Take(LeadingWords).TakeWhile(MayBeName).ToArray();
                if (leading.Length > 0)
                {
                    lines.Add(leading);
                }
            }
        }
    }

    /// <summary>The number of lines that have one of a machine's instructions or directives.</summary>
    public int LinesKnownTo(Machine machine) => lines.Count(words => Array.Exists(words, word => IsKnown(word, machine)));

    /// <summary>At least <see cref="LinesKnownTo"/> for a built-in machine, whose tables are not built to find it.</summary>
    public int MostLinesKnownTo(string id)
    {
        Predicate<string> mayBeKnown = KnownWords.Of(id).MayInclude;
        return lines.Count(words => Array.Exists(words, mayBeKnown));
    }

    private static bool MayBeName(string word) =>
        char.IsLetterOrDigit(word[0]) || (word is ['.' or '_' or '+' or '$', var second, ..] && char.IsLetter(second));

    private static bool IsKnown(string word, Machine machine) =>
        machine.Instructions.Find(word) is not null
        || machine.Dialect.FindTextDirective(new SourceSpan(null, 0, word.Length), word) is not null;
}
