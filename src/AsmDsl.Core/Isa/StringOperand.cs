using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>A quoted string. Its payload is its bytes: UTF-8, with escapes applied.</summary>
internal class StringOperand(string name, string summary) : Operand(name, 0, summary)
{
    public override string Expected => "a string in quotes";

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadString(scanner);
}
