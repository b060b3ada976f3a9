using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>One instruction or directive. Text and builders make the same statements, and so get the same bytes and errors.</summary>
/// <param name="Form">Its entry in the instruction set.</param>
/// <param name="Arguments">One for each of the form's operands. Never changed, so a statement can be laid out again.</param>
/// <param name="Span">Its mnemonic.</param>
internal readonly record struct Statement(Form Form, Argument[] Arguments, SourceSpan Span)
{
    /// <summary>Its mnemonic, with any suffix.</summary>
    public string Mnemonic =>
        Form.Suffix is { } suffix && Arguments is [var first, ..] ? Form.MnemonicWith(suffix.TextOf(first.Number)) : Form.Mnemonic;

    public Argument this[Operand operand] => Arguments[Form.IndexOf(operand)];
}
