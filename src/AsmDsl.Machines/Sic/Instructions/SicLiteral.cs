using AsmDsl.Assembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>A constant that goes in the next literal pool. The field holds its address.</summary>
internal sealed class SicLiteral(SicData data, int width) : SicAddress("value", width, isImmediate: false)
{
    public override string Expected => "a constant";

    public override object? Read(Scanner scanner) => data.ReadLiteral(scanner);

    public override object Bind(Layout layout, Argument argument) => argument.Payload is byte[] bytes
        ? layout.Literal(string.Concat(bytes.Select(value => Numerals.Hex(value, 2))), argument.Span, () => layout.EmitBytes(bytes))
        : layout.Literal(data.Word, argument with { Payload = layout.Bind(argument.Value) });
}
