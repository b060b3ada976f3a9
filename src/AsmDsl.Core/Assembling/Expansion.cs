using System.Text;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>
/// Instructions that a synthetic stands for, written in the machine's own syntax with <c>;</c> between them and the synthetic's operands
/// as holes: <c>$"sethi %hi({value}), {rd}; or {rd}, %lo({value}), {rd}"</c>.
/// </summary>
internal sealed class Expansion(Syntax syntax)
{
    private SourceText[]? lines;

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

        foreach (var line in lines ??= Split())
        {
            var scanner = new Scanner(layout.Machine.Dialect, line) { Placeholders = new Placeholders(arguments, syntax.Operands, span) };
            var forms = layout.Machine.Instructions.Find(line.Text, 0, scanner.ReadMnemonic().Length);
            var statement = forms is null ? null : FormMatcher.Match(scanner, forms, span, label: null);
            layout.Add(statement ?? throw new InvalidOperationException($"The expansion '{syntax}' matches no instruction."));
        }
    }

    private SourceText[] Split()
    {
        var text = new StringBuilder();
        foreach (var part in syntax.Parts)
        {
            text.Append(part.Operand is null ? part.Text : Placeholders.CharacterFor(syntax.Operands.TakeWhile(operand => operand != part.Operand).Count()));
        }

        return Array.ConvertAll(text.ToString().Split(';'), line => new SourceText(string.Empty, line.Trim()));
    }
}
