using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Cells whose value waits for addresses or for other modules.</summary>
internal abstract class Fixup(Section section, long offset, SourceSpan span)
{
    public Section Section { get; } = section;

    public long Offset { get; } = offset;

    /// <summary>The statement or record that it comes from.</summary>
    public SourceSpan Span { get; } = span;

    /// <summary>The fields that hold more than plain numbers, from which an object file's relocations are made.</summary>
    public abstract IEnumerable<(Operand Operand, Argument Argument)> Fields { get; }

    /// <summary>Writes the cells, now that the sections are placed. Returns false if some value was missing or did not fit.</summary>
    public abstract bool Apply(Encoder encoder);
}

/// <summary>An instruction with a label or a later symbol among its operands.</summary>
internal sealed class InstructionFixup(Section section, long offset, Statement statement, string mnemonic, object? context) : Fixup(section, offset, statement.Span)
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

/// <summary>A data value that is more than a plain number.</summary>
internal sealed class DataFixup(Section section, long offset, ValueOperand operand, Argument argument, string mnemonic, SourceSpan span) : Fixup(section, offset, span)
{
    public override IEnumerable<(Operand Operand, Argument Argument)> Fields => [(operand, argument)];

    public override bool Apply(Encoder encoder) => encoder.Write(Section, Offset, operand, argument, mnemonic);
}
