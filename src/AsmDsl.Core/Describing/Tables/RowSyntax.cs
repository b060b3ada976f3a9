using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Describing.Tables;

/// <summary>The syntax column of a row, after any mnemonic.</summary>
internal sealed class RowSyntax
{
    private readonly List<(string Text, DescribedOperand? Operand)> parts = [];

    /// <summary>The holes, in order.</summary>
    public List<DescribedOperand> Operands { get; } = [];

    /// <summary>Rows with equal shapes are written alike, and differ only in what their values may be.</summary>
    public string Shape => string.Concat(parts.Select(part => part.Operand?.Operand switch
    {
        null => string.Concat(part.Text.Where(c => !char.IsWhiteSpace(c))).ToUpperInvariant(),
        RegisterOperand register => $"\n{register.Class.Name}\n",
        ValueOperand and not WordOperand when !part.Operand.IsLiteral => "\n\n",
        var other => $"\n:{other.Name}\n",
    }));

    /// <summary>Whether it has a value, which may or may not fit.</summary>
    public bool HasValues =>
        Operands.Exists(operand => operand.Operand is ValueOperand and not WordOperand) && !Operands.Exists(each => each.IsLiteral);

    public static RowSyntax Read(SourceSpan column, Names names)
    {
        var syntax = new RowSyntax();
        foreach (var (span, isWord) in Words(column))
        {
            if (isWord && names.KindOf(span.Text) == DeclarationKind.Operand)
            {
                syntax.AddHole(span, (DescribedOperand)names.Find(span.Text)!);
            }
            else
            {
                syntax.AddText(span.Text[0] == '"' ? Lexer.First(span).Text : span.Text);
            }
        }

        return syntax;
    }

    /// <summary>Cuts text into words, stretches in quotes, and single characters.</summary>
    public static IEnumerable<(SourceSpan Span, bool IsWord)> Words(SourceSpan column)
    {
        var text = column.Text;
        for (var start = 0; start < text.Length;)
        {
            var rest = column with { Start = column.Start + start, Length = text.Length - start };
            var letters = text.Skip(start).TakeWhile(c => Lexer.IsNamePart(c) && c != '$').Count();
            var length = text[start] == '"' ? Lexer.First(rest).Span.Length : Math.Max(1, letters);
            yield return (rest with { Length = length }, letters > 0);
            start += length;
        }
    }

    /// <summary>
    /// The order in which text tries rows. Those with more fixed text come first, since <c>(x)</c> is also a value, and registers and
    /// words come before values for the same reason.
    /// </summary>
    public static IEnumerable<T> InMatchingOrder<T>(IEnumerable<T> templates)
        where T : Template =>
        templates
            .OrderByDescending(template => template.Parts.Sum(part => part.Text.Count(c => !char.IsWhiteSpace(c))))
            .ThenBy(template => template.Holes.Count(TakesValues));

    public Syntax ToSyntax()
    {
        var syntax = new Syntax(0, parts.Count);
        for (var i = 0; i < parts.Count; i++)
        {
            if (parts[i].Operand is { } hole)
            {
                syntax.AppendFormatted(hole.Operand);
            }
            else
            {
                var nextBringsBlank = i + 1 < parts.Count && parts[i + 1].Operand?.Operand is FlagOperand;
                syntax.AppendLiteral(nextBringsBlank ? parts[i].Text.TrimEnd() : parts[i].Text);
            }
        }

        return syntax;
    }

    private static bool TakesValues(Operand hole) => hole is ModeOperand or NumberedRegisterOperand or (ValueOperand and not WordOperand);

    private void AddHole(SourceSpan span, DescribedOperand operand)
    {
        if (Operands.Contains(operand))
        {
            throw DescriptionException.Impossible(span, $"'{span.Text}' stands twice in this syntax; declare a second operand like it");
        }

        if (Operands.Count == DescriptionLimits.OperandsInRow)
        {
            throw DescriptionException.Limit(span, $"a row may have {DescriptionLimits.OperandsInRow} operands");
        }

        Operands.Add(operand);
        parts.Add((string.Empty, operand));
    }

    private void AddText(string text)
    {
        var earlier = parts is [.., (var last, null)] ? last : null;
        if (earlier is not null)
        {
            parts.RemoveAt(parts.Count - 1);
        }

        var added = text.Length > 0 && text.All(char.IsWhiteSpace) ? " " : text;
        parts.Add((added == " " && earlier is [.., ' '] ? earlier : earlier + added, null));
    }
}
