using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Finds the words that MARS would replace.</summary>
internal static class MarsWords
{
    /// <summary>The names in some source, outside its strings and comments. A macro's parameter includes its <c>%</c>.</summary>
    public static IEnumerable<SourceSpan> In(SourceSpan source, Dialect dialect)
    {
        var scanner = new Scanner(dialect, (SourceText)source.Origin!) { Position = source.Start };
        while (scanner.Position < source.End)
        {
            var start = scanner.Position;
            if (scanner.CommentMarkerLength() > 0)
            {
                scanner.Position = scanner.Source.EndOfLine(start);
            }
            else if (scanner.Current == '%' || scanner.Is(CharacterClass.NamePart))
            {
                scanner.Position = dialect.Characters.Skip(scanner.Text, start + 1, CharacterClass.NamePart);
                yield return scanner.SpanFrom(start);
            }
            else
            {
                scanner.SkipItem();
            }
        }
    }
}
