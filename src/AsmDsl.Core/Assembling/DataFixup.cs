using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>A data value that is more than a plain number.</summary>
internal sealed class DataFixup(Section section, long offset, ValueOperand operand, Argument argument, string mnemonic, SourceSpan span)
    : Fixup(section, offset, span)
{
    public override IEnumerable<(Operand Operand, Argument Argument)> Fields => [(operand, argument)];

    public override bool Apply(Encoder encoder) => encoder.Write(Section, Offset, operand, argument, mnemonic);
}
