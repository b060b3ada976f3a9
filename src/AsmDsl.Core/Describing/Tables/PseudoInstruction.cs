using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Describing.Tables;

/// <summary>A row that stands for other instructions.</summary>
/// <remarks>
/// Each line is matched once when the description is read, against real instructions and the pseudo-instructions that are wholly above
/// this one. A use can then reach only those, so an expansion always ends.
/// </remarks>
internal sealed class PseudoInstruction(RowSyntax syntax, SourceSpan[] texts)
{
    private static readonly ValueOperand Here = ValueOperand.Any("here", "the address of the pseudo-instruction");

    private readonly Operand[] holes = [.. syntax.Operands.Select(operand => operand.Operand), Here];
    private readonly List<(SourceText Text, List<Form> Forms)> lines = [];

    /// <summary>The statements that it stands for, at all levels.</summary>
    private int length;
    private bool isSound;

    public Form Form { get; set; } = null!;

    /// <summary>The later row, written alike, to use unless the values are known to fit this one.</summary>
    public PseudoInstruction? Otherwise { get; set; }

    public void ReadExpansion(Description description, Dialect dialect, Dictionary<Form, PseudoInstruction> pseudos)
    {
        foreach (var span in texts.SelectMany(Statements))
        {
            var text = new SourceText(string.Empty, WithPlaceholders(span));
            var arguments = Array.ConvertAll(holes, _ => new Argument(Expr.Unknown, span));
            var scanner = new Scanner(dialect, text) { Placeholders = new Placeholders(arguments, holes, span) };
            var mnemonic = new Token(TokenKind.Name, scanner.ReadMnemonic().Text, span);
            var named = description.Instructions.Find(mnemonic.Text)?.FindAll(form => form.Kind != FormKind.Directive);
            if (named is not { Count: > 0 })
            {
                throw DescriptionException.Unknown(mnemonic, "instruction", description.Rows.Keys.Select(form => form.Mnemonic));
            }

            var usable = named.FindAll(form => !pseudos.TryGetValue(form, out var pseudo) || pseudo.Chain().Last().Form.Index < Form.Index);
            var statement = FormMatcher.Match(scanner, usable, span, label: null) ?? throw Mismatch(span, usable);
            RequireNoSymbols(statement.Arguments, span);
            var inner = pseudos.TryGetValue(statement.Form, out var used) ? used : null;
            if (inner?.Chain().Any(each => !each.isSound) == true)
            {
                throw DescriptionException.Consequence();
            }

            // A pseudo-instruction counts too, which bounds a chain of rows that each stand for one other.
            length += 1 + (inner?.Chain().Max(each => each.length) ?? 0);
            if (length > DescriptionLimits.Expansion)
            {
                throw DescriptionException.Limit(span, $"a pseudo-instruction may stand for {DescriptionLimits.Expansion} instructions");
            }

            lines.Add((text, inner is null ? usable.FindAll(form => form.Kind != FormKind.Synthetic) : [statement.Form]));
        }

        if (lines.Count == 0)
        {
            throw DescriptionException.Syntax(texts[0], "a row of this table is written: syntax | summary | instructions");
        }

        isSound = true;
    }

    public void Expand(Layout layout, Statement statement)
    {
        var chosen = Chain().First(row => row.Otherwise is null || row.Fits(layout, statement.Arguments));
        chosen.Emit(layout, statement);
    }

    private static IEnumerable<SourceSpan> Statements(SourceSpan text)
    {
        while (text.Length > 0)
        {
            var end = Lexer.FindOutsideQuotes(text, ";") ?? text.End;
            if (Lexer.Trim(text with { Length = end - text.Start }) is { Length: > 0 } statement)
            {
                yield return statement;
            }

            text = text with { Start = Math.Min(end + 1, text.End), Length = Math.Max(0, text.End - end - 1) };
        }
    }

    private static DescriptionException Mismatch(SourceSpan span, List<Form> usable) => DescriptionException.Impossible(
        span,
        usable.Count == 0
            ? "a pseudo-instruction can use only instructions, and the pseudo-instructions above it"
            : $"'{span.Text}' is not written as '{string.Join("' or '", usable.Take(4))}', with operands of those kinds");

    private void RequireNoSymbols(Argument[] arguments, SourceSpan span)
    {
        foreach (var argument in arguments)
        {
            if (argument.Payload is ModeUse use)
            {
                RequireNoSymbols(use.Parts, span);
            }
            else if (FirstName(argument.Payload as Expr) is { } name)
            {
                throw DescriptionException.Unknown(new Token(TokenKind.Name, name, span), "operand", holes.Select(hole => hole.Name));
            }
        }

        static string? FirstName(Expr? value) => value switch
        {
            NameExpr symbol => symbol.Name,
            UnaryExpr unary => FirstName(unary.Operand),
            BinaryExpr binary => FirstName(binary.Left) ?? FirstName(binary.Right),
            _ => null,
        };
    }

    private IEnumerable<PseudoInstruction> Chain()
    {
        for (var row = this; row is not null; row = row.Otherwise)
        {
            yield return row;
        }
    }

    private string WithPlaceholders(SourceSpan statement)
    {
        var (mnemonic, rest) = Rows.SplitMnemonic(statement);
        var text = new StringBuilder(statement.Text.Substring(0, rest.Length > 0 ? rest.Start - statement.Start : mnemonic.Length));
        foreach (var (span, isWord) in RowSyntax.Words(rest))
        {
            var hole = isWord ? Array.FindIndex(holes, each => each.Name == span.Text) : -1;
            text.Append(hole >= 0 ? Placeholders.CharacterFor(hole) : span.Text);
        }

        return text.ToString();
    }

    private bool Fits(Layout layout, Argument[] arguments) =>
        Enumerable.Range(0, arguments.Length).All(i => holes[i] is not NumberOperand operand || Fits(layout, operand, arguments[i]));

    private static bool Fits(Layout layout, NumberOperand operand, Argument argument) =>
        layout.TryConstant(argument) is { } number
        && operand.Encode(new FieldValue(number, argument.Value, string.Empty, default), out _) is null;

    private void Emit(Layout layout, Statement statement)
    {
        for (var i = 0; i < statement.Arguments.Length; i++)
        {
            if (holes[i] is NumberOperand operand)
            {
                ModuleDirectives.Check(layout, statement, operand, statement.Arguments[i]);
            }
        }

        var here = new Argument(layout.Bind(Expr.Here), statement.Span);
        var placeholders = new Placeholders([.. statement.Arguments, here], holes, statement.Span);
        foreach (var (text, forms) in lines)
        {
            var scanner = new Scanner(layout.Machine.Dialect, text) { Placeholders = placeholders };
            scanner.ReadMnemonic();
            if (FormMatcher.Match(scanner, forms, statement.Span, label: null) is { } inner)
            {
                layout.Add(inner);
            }
            else
            {
                var message = $"{Form.Mnemonic} cannot pass these operands to {forms[0].Mnemonic}";
                layout.Diagnostics.Report(Rules.IllegalOperand, statement.Span, message);
            }
        }
    }
}
