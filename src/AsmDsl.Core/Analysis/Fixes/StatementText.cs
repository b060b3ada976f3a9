using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>A statement as it stands in a file, with the layout that statements written beside it should follow.</summary>
internal sealed class StatementText
{
    private readonly Dialect dialect;
    private readonly SourceSpan mnemonic;
    private readonly string text;

    public StatementText(Dialect dialect, Statement statement)
    {
        (this.dialect, mnemonic) = (dialect, statement.Span);
        Source = (SourceText)mnemonic.Origin!;
        text = Source.Text;
        LineStart = Source.Line(Source.LineAt(Start)).Start;
        End = FindEnd(statement);
        var rest = text.Substring(End, Source.EndOfLine(End) - End);
        var goesOn = (dialect.StatementSeparator is { } separator && rest.TrimStart() is [var first, ..] && first == separator)
            || (dialect.HasBlockComments && rest.TrimStart().StartsWith("/*", StringComparison.Ordinal) && !rest.TrimEnd().EndsWith("*/", StringComparison.Ordinal));
        Comment = goesOn ? string.Empty : rest;
    }

    public SourceText Source { get; }

    public int LineStart { get; }

    public int Start => mnemonic.Start;

    public int End { get; }

    /// <summary>The rest of the line, if it holds nothing but blanks and a comment.</summary>
    public string Comment { get; }

    public string Code => text.Substring(Start, End - Start);

    /// <summary>What comes before the statement on its line.</summary>
    public string Lead => text.Substring(LineStart, Start - LineStart);

    public string NewLine => Source.EndOfLine(0) is var end && end < text.Length ? text.Substring(end, Source.AfterTerminator(end) - end) : "\n";

    /// <summary>The start of a new line that puts a statement in this one's column.</summary>
    public string Indent(string? label)
    {
        var blanks = string.Concat(Lead.Select((c, i) => c == '\t' ? "\t" : Lead.IndexOf('\t', i) < 0 ? " " : string.Empty));
        if (label is null)
        {
            return blanks;
        }

        label += dialect.HasBareLabels ? string.Empty : ":";
        return blanks.Contains('\t') ? label + blanks : label.PadRight(Math.Max(label.Length + 1, blanks.Length));
    }

    /// <summary>Writes a new statement with this one's letter case and column of operands.</summary>
    public string Write(Statement statement)
    {
        var (name, written) = (statement.Form.Mnemonic, mnemonic.Text);
        name = !written.Any(char.IsLower) ? name.ToUpperInvariant() : !written.Any(char.IsUpper) ? name.ToLowerInvariant() : name;
        var operands = Write(statement.Form, statement.Arguments);
        var gap = text.Substring(mnemonic.End, SkipBlanks(mnemonic.End, End) - mnemonic.End);
        return operands.Length == 0 || statement.Form.Operands is [FlagOperand, ..] ? name + operands
            : gap.Length < 2 || gap.Contains('\t') ? name + (gap.Length == 0 ? " " : gap) + operands
            : (name + " ").PadRight(written.Length + gap.Length) + operands;
    }

    private string Write(Template template, Argument[] arguments) => string.Concat(template.Parts.Select(part =>
        part.Operand is null ? part.Text : Write(part.Operand, arguments[template.IndexOf(part.Operand)])));

    private string Write(Operand operand, Argument argument) => argument.Span.Origin is not null ? argument.Span.Text.Trim() : argument.Payload switch
    {
        ModeUse use => Write(use.Mode, use.Parts),
        RegisterExpr register => register.Class.NameOf((int)register.Value),
        NumberExpr number => operand is FlagOperand flag ? (number.Value == 0 ? string.Empty : flag.Text) : dialect.FormatNumber(number.Value),
        _ => ((NameExpr)argument.Payload).Name,
    };

    private int FindEnd(Statement statement)
    {
        var end = statement.Arguments.Where(argument => argument.Span.Origin == Source && argument.Span.Length > 0)
            .Aggregate(mnemonic.End, (furthest, argument) => Math.Max(furthest, argument.Span.Start + argument.Span.Text.TrimEnd().Length));
        var closing = statement.Form.Parts.AsEnumerable().Reverse().TakeWhile(part => part.Operand is null).Reverse().SelectMany(part => part.Text);
        foreach (var c in closing)
        {
            end = SkipBlanks(end, text.Length) is var next && next < text.Length && char.ToUpperInvariant(text[next]) == char.ToUpperInvariant(c) ? next + 1 : end;
        }

        return end;
    }

    private int SkipBlanks(int position, int limit)
    {
        while (position < limit && Scanner.IsBlank(text[position]))
        {
            position++;
        }

        return position;
    }
}
