using System.Text;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>
/// Instructions that a synthetic stands for, written in the machine's own syntax with <c>;</c> between them and the synthetic's
/// operands as holes: <c>$"sethi %hi({value}), {rd}; or {rd}, %lo({value}), {rd}"</c>.
/// </summary>
/// <remarks>
/// The text is read once, with a <see cref="Hole"/> for each argument. So it must take the same forms whatever fills the holes.
/// In what is read, the start of a span is the number of the hole whose span it will be, or <see cref="WholeStatement"/>.
/// </remarks>
internal sealed class Expansion(Syntax syntax)
{
    private const int WholeStatement = -1;

    private Statement[]? statements;

    /// <summary>Adds the instructions, filling the holes from the synthetic's statement.</summary>
    public void Emit(Layout layout, Statement statement) => Emit(layout, statement.Span, operand => statement[operand]);

    /// <summary>Adds the instructions, with whatever <paramref name="fill"/> gives for each hole.</summary>
    public void Emit(Layout layout, SourceSpan span, Func<Operand, Argument> fill)
    {
        var arguments = new Argument[syntax.Operands.Count];
        for (var i = 0; i < arguments.Length; i++)
        {
            arguments[i] = fill(syntax.Operands[i]);
        }

        var filler = new Filler(arguments, span);
        foreach (var statement in statements ??= Read(layout.Machine))
        {
            layout.Add(new Statement(statement.Form, filler.Fill(statement.Arguments), span));
        }
    }

    private Statement[] Read(Machine machine)
    {
        var holes = new Argument[syntax.Operands.Count];
        for (var i = 0; i < holes.Length; i++)
        {
            holes[i] = new Argument(new Hole(i), new SourceSpan(null, i, 0));
        }

        var whole = new SourceSpan(null, WholeStatement, 0);
        var placeholders = new Placeholders(holes, syntax.Operands, whole);
        var lines = TextWithPlaceholders().Split(';');
        var read = new Statement[lines.Length];
        for (var i = 0; i < lines.Length; i++)
        {
            var scanner = new Scanner(machine.Dialect, new SourceText(string.Empty, lines[i].Trim())) { Placeholders = placeholders };
            var forms = machine.Instructions.Find(scanner.Text, 0, scanner.ReadMnemonic().Length);
            var statement = forms is null ? null : FormMatcher.Match(scanner, forms, whole, label: null);
            read[i] = statement ?? throw new InvalidOperationException($"The expansion '{syntax}' matches no instruction.");
        }

        return read;
    }

    private string TextWithPlaceholders()
    {
        var operands = syntax.Operands.ToList();
        var text = new StringBuilder();
        foreach (var part in syntax.Parts)
        {
            text.Append(part.Operand is null ? part.Text : Placeholders.CharacterFor(operands.IndexOf(part.Operand)));
        }

        return text.ToString();
    }

    private sealed class Hole(int index) : Expr
    {
        public int Index { get; } = index;
    }

    /// <summary>Copies what was read, with the arguments of one statement in its holes.</summary>
    private readonly struct Filler(Argument[] arguments, SourceSpan statement)
    {
        public Argument[] Fill(Argument[] read)
        {
            var filled = new Argument[read.Length];
            for (var i = 0; i < filled.Length; i++)
            {
                filled[i] = new Argument(Fill(read[i].Payload), Fill(read[i].Span));
            }

            return filled;
        }

        private object Fill(object payload) => payload switch
        {
            Hole hole => arguments[hole.Index].Payload,
            ModeUse use => new ModeUse(use.Mode, Fill(use.Parts)),
            UnaryExpr unary => UnaryExpr.Of(unary.Function, (Expr)Fill(unary.Operand)),
            BinaryExpr binary => BinaryExpr.Of(binary.Operator, (Expr)Fill(binary.Left), (Expr)Fill(binary.Right), Fill(binary.Span)),
            NameExpr name => new NameExpr(name.Name, Fill(name.Span)),
            _ => payload,
        };

        private SourceSpan Fill(SourceSpan span) => span.Start == WholeStatement ? statement : arguments[span.Start].Span;
    }
}
