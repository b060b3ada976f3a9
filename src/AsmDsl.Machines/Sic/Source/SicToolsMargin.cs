using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>In SicTools a word in column 1 is a label, except after a label that stands alone. There it is that label's mnemonic.</summary>
internal static class SicToolsMargin
{
    private static readonly char[] Blanks = [' ', '\t'];

    /// <summary>Puts a blank before each such mnemonic, so that the parser can go by the column alone.</summary>
    public static SourceText IndentMnemonics(SourceText source, InstructionSet set)
    {
        var starts = FindMnemonics(source, set).ToList();
        if (starts.Count == 0)
        {
            return source;
        }

        var text = new ExpandedText.Builder(source.Path);
        var copied = 0;
        foreach (var start in starts)
        {
            text.Copy(new SourceSpan(source, copied, start - copied));
            text.Insert(" ", new SourceSpan(source, start, 0));
            copied = start;
        }

        return text.Copy(new SourceSpan(source, copied, source.Text.Length - copied)).Build();
    }

    private static IEnumerable<int> FindMnemonics(SourceText source, InstructionSet set)
    {
        var followsLoneLabel = false;
        for (var number = 1; number <= source.LineCount; number++)
        {
            var line = source.Line(number);
            var words = line.Text.Split('.')[0].Split(Blanks, StringSplitOptions.RemoveEmptyEntries);
            if (words is not [var first, ..])
            {
                continue;
            }

            var isInMargin = !Scanner.IsBlank(source.Text[line.Start]);
            var isMnemonic = followsLoneLabel && IsMnemonic(first) && !(words is [_, var second, ..] && IsMnemonic(second));
            if (isInMargin && isMnemonic)
            {
                yield return line.Start;
            }

            followsLoneLabel = isInMargin && !isMnemonic && words.Length == 1;
        }

        // SicTools' mnemonics are in upper case, so a label such as "end" is none.
        bool IsMnemonic(string word) => !word.Any(char.IsLower) && set.Find(word) is not null;
    }
}
