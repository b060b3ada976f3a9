using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>The rest of a statement, which is accepted unread. Its payload is a <see cref="string"/>.</summary>
internal sealed class RestOperand(string name) : Operand(name, 0, "anything")
{
    public override string Expected => "anything";

    public override object Read(Scanner scanner) => scanner.ReadRest().Text;
}
