using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>The name of a symbol or section. Its payload is a <see cref="string"/>.</summary>
internal class NameOperand(string name, string summary) : Operand(name, 0, summary)
{
    public override string Expected => "a name";

    public override object? Read(Scanner scanner) => scanner.ReadName();
}
