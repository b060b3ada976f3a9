using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary><c>.if</c> and its family. An instance holds the conditionals of one file whose chosen branch is being read.</summary>
internal sealed class GnuConditionals
{
    private static readonly ValueOperand Condition = ValueOperand.Any("condition", "the value to test");
    private static readonly NameOperand Name = new("name", "the symbol");
    private static readonly StringOperand Text = new("text", "a string to compare");

    private readonly Stack<Branch> open = new();

    public static void AddTo(Action<string, TextDirective> add)
    {
        If(".if", parser => ValueOf(parser) != 0);
        If(".ifne", parser => ValueOf(parser) != 0);
        If(".ifeq", parser => ValueOf(parser) == 0);
        If(".ifgt", parser => ValueOf(parser) > 0);
        If(".ifge", parser => ValueOf(parser) >= 0);
        If(".iflt", parser => ValueOf(parser) < 0);
        If(".ifle", parser => ValueOf(parser) <= 0);
        Both(".ifdef", ".ifndef", IsDefined);
        If(".ifnotdef", parser => !IsDefined(parser));
        Both(".ifb", ".ifnb", parser => parser.Scanner.ReadRest().Length == 0);
        Both(".ifc", ".ifnc", AreSameArguments);
        Both(".ifeqs", ".ifnes", AreSameStrings);
        add(".else", LeaveBranch);
        add(".elseif", LeaveBranch);
        add(".endif", (parser, word) => Close(parser, word));

        void If(string name, Func<SourceParser, bool> holds) => add(name, (parser, word) =>
        {
            parser.DefineLabel();
            Enter(parser, word, holds(parser));
        });

        void Both(string name, string opposite, Func<SourceParser, bool> holds)
        {
            If(name, holds);
            If(opposite, parser => !holds(parser));
        }
    }

    /// <summary>Forgets the conditionals that an expansion opened, because the rest of it will not be read.</summary>
    public void Abandon(Scanner scanner)
    {
        while (open.Count > 0 && open.Peek().Scanner == scanner)
        {
            open.Pop();
        }
    }

    public void ReportUnclosed(Layout layout)
    {
        if (open.Count > 0 && !layout.HasEnded)
        {
            var opener = open.Peek().Opener;
            layout.Diagnostics.Report(Rules.Syntax, opener, $"{opener.Text} has no .endif to close it");
        }
    }

    private static bool Is(string word, string directive) => word.Equals(directive, StringComparison.OrdinalIgnoreCase);

    private static bool Opens(string word) => word.StartsWith(".if", StringComparison.OrdinalIgnoreCase);

    private static bool IsDefined(SourceParser parser) =>
        parser.Require(Name) is { } name && parser.Layout.Symbols.Find(name.Name)?.Value is not null;

    /// <summary>The first text ends at the first comma, and the second is all the rest.</summary>
    private static bool AreSameArguments(SourceParser parser)
    {
        var texts = parser.ReadMacroArguments().ConvertAll(span => span.Text.Trim('\''));
        return texts.FirstOrDefault() == string.Join(",", texts.Skip(1));
    }

    private static bool AreSameStrings(SourceParser parser)
    {
        if (parser.Require(Text) is not { } first || !parser.Scanner.Try(','))
        {
            return false;
        }

        return parser.Require(Text) is { } second && first.Bytes.SequenceEqual(second.Bytes);
    }

    private static long ValueOf(SourceParser parser) =>
        parser.Require(Condition) is { } value ? parser.Layout.Constant(value, long.MinValue, long.MaxValue, "condition") ?? 0 : 0;

    /// <summary>Passes over branches up to the first whose condition holds.</summary>
    private static void Enter(SourceParser parser, SourceSpan opener, bool holds)
    {
        var inElse = false;
        while (!holds)
        {
            var skipped = parser.ReadBlock(opener, Opens, ".endif", word => Is(word, ".else") || Is(word, ".elseif"));
            if (skipped?.Closer.Text is not { } found || Is(found, ".endif"))
            {
                return;
            }

            inElse = Is(found, ".else");
            holds = inElse || ValueOf(parser) != 0;
        }

        parser.Layout.State<GnuConditionals>().open.Push(new Branch(opener, parser.Scanner, inElse));
    }

    private static void LeaveBranch(SourceParser parser, SourceSpan word)
    {
        if (Close(parser, word) is { } branch)
        {
            if (branch.InElse)
            {
                parser.Diagnostics.Report(Rules.Syntax, word,
                    $"{word.Text} cannot follow .else; close the {branch.Opener.Text} with .endif first");
            }

            parser.ReadBlock(branch.Opener, Opens, ".endif");
        }
    }

    private static Branch? Close(SourceParser parser, SourceSpan word)
    {
        if (parser.Layout.State<GnuConditionals>().open is { Count: > 0 } open)
        {
            return open.Pop();
        }

        parser.Diagnostics.Report(Rules.Syntax, word, $"{word.Text} has no .if before it");
        parser.Scanner.ReadRest();
        return null;
    }

    private sealed record Branch(SourceSpan Opener, Scanner Scanner, bool InElse);
}
