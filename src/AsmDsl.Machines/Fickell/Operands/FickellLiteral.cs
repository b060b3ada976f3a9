using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Fickell;

/// <summary>A constant that is pooled after the program. The fields hold its address.</summary>
internal sealed class FickellLiteral() : FickellAddress("value", "the constant")
{
    private static readonly FickellWord Word = new("32-bit literal");

    public override string Expected => "a number";

    // Here a word that starts with a letter may be hex too.
    public override object? Read(Scanner scanner) => FickellDialect.ReadSuffixed(scanner) ?? base.Read(scanner);

    public override object Bind(Layout layout, Argument argument) =>
        layout.Literal(Word, argument with { Payload = layout.Bind(argument.Value) });
}
