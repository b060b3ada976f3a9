using System.Text;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>
/// Instructions that a synthetic stands for, written in the machine's own syntax with <c>;</c> between them and the synthetic's
/// operands as holes: <c>$"sethi %hi({value}), {rd}; or {rd}, %lo({value}), {rd}"</c>.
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

        lines ??= SplitIntoLines();
        var placeholders = new Placeholders(arguments, syntax.Operands, span);
        foreach (var line in lines)
        {
            var scanner = new Scanner(layout.Machine.Dialect, line) { Placeholders = placeholders };
            var forms = layout.Machine.Instructions.Find(line.Text, 0, scanner.ReadMnemonic().Length);
            var statement = forms is null ? null : FormMatcher.Match(scanner, forms, span, label: null);
            layout.Add(statement ?? throw new InvalidOperationException($"The expansion '{syntax}' matches no instruction."));
        }
    }

    /// <summary>The text of each instruction, with a placeholder character in each hole.</summary>
    private SourceText[] SplitIntoLines()
    {
        var operands = syntax.Operands.ToList();
        var text = new StringBuilder();
        foreach (var part in syntax.Parts)
        {
            text.Append(part.Operand is null ? part.Text : Placeholders.CharacterFor(operands.IndexOf(part.Operand)));
        }

        return Array.ConvertAll(text.ToString().Split(';'), line => new SourceText(string.Empty, line.Trim()));
    }
}
