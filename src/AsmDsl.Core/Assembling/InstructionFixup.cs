using AsmDsl.Isa;

namespace AsmDsl.Assembling;

/// <summary>An instruction with a label or a later symbol among its operands.</summary>
internal sealed class InstructionFixup(Section section, long offset, Statement statement, string mnemonic, object? context)
    : Fixup(section, offset, statement.Span)
{
    /// <summary>The statement, with the form and modes that were taken in the end.</summary>
    public Statement Statement { get; private set; } = statement;

    public override IEnumerable<(Operand Operand, Argument Argument)> Fields => FieldsOf(Statement.Form, Statement.Arguments);

    public override bool Apply(Encoder encoder)
    {
        var address = Section.Address.GetValueOrDefault() + Offset;
        if (Statement.Form.HasChoices)
        {
            Statement = encoder.Choose(Statement, address, context, keepLength: true);
        }

        return encoder.Write(Section, Offset, encoder.LengthOf(Statement), Statement, mnemonic, context);
    }

    private static IEnumerable<(Operand Operand, Argument Argument)> FieldsOf(Template template, Argument[] arguments) =>
        arguments.SelectMany((argument, i) => argument.Payload switch
        {
            ModeUse use => FieldsOf(use.Mode, use.Parts),
            NumberExpr => [],
            _ => [(template.Operands[i], argument)],
        });
}
