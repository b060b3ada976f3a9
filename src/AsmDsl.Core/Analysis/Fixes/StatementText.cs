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
        this.dialect = dialect;
        mnemonic = statement.Span;
        Source = (SourceText)mnemonic.Origin!;
        text = Source.Text;
        LineStart = Source.Line(Source.LineAt(Start)).Start;
        End = FindEnd(statement);
        var rest = text.Substring(End, Source.EndOfLine(End) - End);
        Comment = HoldsMoreThanAComment(rest) ? string.Empty : rest;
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

    /// <summary>The line end that the file's first line has.</summary>
    public string NewLine
    {
        get
        {
            var end = Source.EndOfLine(0);
            return end < text.Length ? text.Substring(end, Source.AfterTerminator(end) - end) : "\n";
        }
    }

    /// <summary>The start of a new line that puts a statement in this one's column.</summary>
    public string Indent(string? label)
    {
        // Tabs are kept, and whatever follows the last of them becomes spaces.
        var lead = Lead;
        var blanks = new string('\t', lead.Count(c => c == '\t')) + new string(' ', lead.Length - lead.LastIndexOf('\t') - 1);
        if (label is null)
        {
            return blanks;
        }

        label += dialect.HasBareLabels ? string.Empty : dialect.LabelMark.ToString();
        return blanks.Contains('\t') ? label + blanks : label.PadRight(Math.Max(label.Length + 1, blanks.Length));
    }

    /// <summary>Writes a new statement with this one's letter case and column of operands.</summary>
    public string Write(Statement statement)
    {
        var name = InSameCase(statement.Mnemonic);
        var operands = Write(statement.Form, statement.Arguments);
        if (operands.Length == 0 || statement.Form.Syntax.IsCall || statement.Form.Operands is [FlagOperand, ..])
        {
            return name + operands;
        }

        var gap = text.Substring(mnemonic.End, SkipBlanks(mnemonic.End, End) - mnemonic.End);
        var isPaddedToColumn = gap.Length >= 2 && !gap.Contains('\t');
        if (isPaddedToColumn)
        {
            return (name + " ").PadRight(mnemonic.Length + gap.Length) + operands;
        }

        return name + (gap.Length == 0 ? " " : gap) + operands;
    }

    private string InSameCase(string name)
    {
        if (!mnemonic.Text.Any(char.IsLower))
        {
            return name.ToUpperInvariant();
        }

        return mnemonic.Text.Any(char.IsUpper) ? name : name.ToLowerInvariant();
    }

    private string Write(Template template, Argument[] arguments) => string.Concat(template.Parts.Select(part =>
        part.Operand is null ? part.Text : Write(part.Operand, arguments[template.IndexOf(part.Operand)])));

    private string Write(Operand operand, Argument argument) => argument.Payload switch
    {
        _ when operand is SuffixOperand => string.Empty,
        _ when argument.Span.Origin is not null => argument.Span.Text.Trim(),
        ModeUse use => Write(use.Mode, use.Parts),
        FunctionUse use => dialect.WriteFunction(use.Function, Write(operand, use.Operand)),
        RegisterExpr register => register.Class.NameOf((int)register.Value),
        NumberExpr mask when operand is RegisterSetOperand registers => registers.Write(mask.Value),
        NumberExpr number when operand is FlagOperand flag => number.Value == 0 ? string.Empty : flag.Text,
        NumberExpr number => dialect.FormatNumber(number.Value),
        _ => ((NameExpr)argument.Payload).Name,
    };

    /// <summary>Whether the rest of a line has another statement, or a block comment that does not end with the line.</summary>
    private bool HoldsMoreThanAComment(string rest)
    {
        var trimmed = rest.Trim();
        if (trimmed is [var first, ..] && first == dialect.StatementSeparator)
        {
            return true;
        }

        var opensBlock = dialect.HasBlockComments && trimmed.StartsWith("/*", StringComparison.Ordinal);
        return opensBlock && !trimmed.EndsWith("*/", StringComparison.Ordinal);
    }

    /// <summary>The end of the last argument, and of any text that the form has after it, such as a closing bracket.</summary>
    private int FindEnd(Statement statement)
    {
        var end = mnemonic.End;
        foreach (var argument in statement.Arguments)
        {
            if (argument.Span.Origin == Source && argument.Span.Length > 0)
            {
                end = Math.Max(end, argument.Span.Start + argument.Span.Text.TrimEnd().Length);
            }
        }

        var closingParts = statement.Form.Parts.AsEnumerable().Reverse().TakeWhile(part => part.Operand is null).Reverse();
        foreach (var expected in closingParts.SelectMany(part => part.Text))
        {
            var next = SkipBlanks(end, text.Length);
            if (next < text.Length && char.ToUpperInvariant(text[next]) == char.ToUpperInvariant(expected))
            {
                end = next + 1;
            }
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
