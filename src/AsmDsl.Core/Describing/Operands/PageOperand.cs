using AsmDsl.Assembling;
using AsmDsl.Describing.Styles;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Operands;

/// <summary>An address on the page of an instruction.</summary>
internal sealed class PageOperand(string name, OperandOptions options, int addressBits, LiteralPool? pool, string summary)
    : PagedOperand(name, options.Width, (int)options.Times, addressBits, summary)
{
    public override object? Read(Scanner scanner) => BracketedValues.ReadOther(scanner);

    public override object Bind(Layout layout, Argument argument) => pool?.Add(layout, argument) ?? base.Bind(layout, argument);
}
