using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>A bit that is set by writing a suffix, and by a <c>bool</c> in the builder.</summary>
internal sealed class FlagOperand(string name, string text, string summary) : Operand(name, 1, summary)
{
    public string Text { get; } = text;

    public override string Expected => $"'{Text}'";

    public override object Read(Scanner scanner) => scanner.TryLiteral(Text) ? NumberExpr.One : NumberExpr.Zero;
}
