using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>A floating-point constant. Its payload is its text in the invariant culture, so that no precision is lost.</summary>
internal sealed class RealOperand(string name, string summary) : Operand(name, 0, summary)
{
    public override string Expected => "a floating-point number";

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadReal(scanner);
}
