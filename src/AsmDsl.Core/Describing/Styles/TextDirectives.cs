using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>The directives of a style that work on the text itself.</summary>
internal static class TextDirectives
{
    private static readonly StringOperand FileName = new("file", "the file to include");
    private static readonly ValueOperand Radix = ValueOperand.Any("radix", "2, 8, 10 or 16");

    public static TextDirective For(DirectiveAction action, StyleRules rules) => action switch
    {
        { Kind: ActionKind.Include } => rules.WritesCalls ? IncludeByCall : Include,
        { Kind: ActionKind.Radix, Radix: { } radix } => (parser, _) => parser.Scanner.Radix = radix,
        { Kind: ActionKind.Radix } => ChooseRadix,
        _ => (parser, _) => parser.Scanner.ReadRest(),
    };

    /// <summary>Reads m4's <c>comment(...)</c> up to its matching bracket, on whatever line that is.</summary>
    public static void M4Comment(SourceParser parser, SourceSpan word)
    {
        var scanner = parser.Scanner;
        if (!scanner.Try('('))
        {
            return;
        }

        var start = scanner.Position;
        if (FindClosingBracket(scanner.Source, start) is not { } end)
        {
            parser.Diagnostics.Report(Rules.Syntax, word, "this comment has no ) to close it; is a quote in it left open?");
            parser.Layout.Module.MarkCutShort();
            scanner.Position = scanner.Text.Length;
            return;
        }

        scanner.Position = end + 1;
        start += scanner.Text[start] is '`' or '\'' ? 1 : 0;
        end -= end > start && scanner.Text[end - 1] == '\'' ? 1 : 0;
        for (; start < end; start = scanner.Source.AfterTerminator(scanner.Source.EndOfLine(start)))
        {
            var length = Math.Min(end, scanner.Source.EndOfLine(start)) - start;
            parser.Layout.Module.Comments.Add(new SourceSpan(scanner.Source, start, length));
        }
    }

    /// <summary>Brackets in quotes do not count. A straight quote may open the text, as books print it, if its line closes it.</summary>
    private static int? FindClosingBracket(SourceText source, int start)
    {
        var text = source.Text;
        var opensStraight = start < text.Length && text[start] == '\'' && ClosesOnItsLine(text, start);
        var quotes = opensStraight ? 1 : 0;
        var depth = 0;
        for (var i = start + quotes; i < text.Length; i++)
        {
            switch (text[i])
            {
                case '`':
                    quotes++;
                    break;
                case '\'' when quotes > 0:
                    quotes--;
                    break;
                case '(' when quotes == 0:
                    depth++;
                    break;
                case ')' when quotes == 0 && depth-- == 0:
                    return i;
            }
        }

        return null;
    }

    private static bool ClosesOnItsLine(string text, int opening) =>
        text.IndexOfAny(['\'', '\r', '\n'], opening + 1) is >= 0 and var next && text[next] == '\'';

    private static void Include(SourceParser parser, SourceSpan word)
    {
        if (parser.Require(FileName) is { } file)
        {
            parser.Include(Encoding.UTF8.GetString(file.Bytes), file.Span);
        }
    }

    private static void IncludeByCall(SourceParser parser, SourceSpan word)
    {
        var scanner = parser.Scanner;
        var isOpen = scanner.Try('(');
        var start = scanner.Position;
        while (isOpen && scanner.Current is not (')' or '\r' or '\n'))
        {
            scanner.Position++;
        }

        var file = scanner.SpanFrom(start);
        if (isOpen && scanner.Try(')'))
        {
            parser.Include(file.Text.Trim(' ', '`', '\'', '"'), file);
            return;
        }

        scanner.Expect(isOpen ? ")" : "(");
        parser.Fail(null);
    }

    /// <summary>The operand is itself decimal. Without one, the style's radix comes back.</summary>
    private static void ChooseRadix(SourceParser parser, SourceSpan word)
    {
        var scanner = parser.Scanner;
        if (scanner.AtEnd)
        {
            scanner.Radix = null;
            return;
        }

        var earlier = scanner.Radix;
        scanner.Radix = 10;
        var written = parser.Require(Radix);
        scanner.Radix = earlier;
        if (written?.Number is { } radix && DirectiveAction.IsRadix(radix))
        {
            scanner.Radix = (int)radix;
        }
        else if (written is { } wrong && wrong.Value != Expr.Unknown)
        {
            parser.Diagnostics.Report(Rules.OutOfRange, wrong.Span, "a radix is 2, 8, 10 or 16");
        }
    }
}
