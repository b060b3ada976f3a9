using AsmDsl.Assembling;

namespace AsmDsl.Machines.Wi11;

/// <summary>A constant that is pooled after the program, and loaded from there.</summary>
internal sealed class Wi11Literal : Wi11Address
{
    private static readonly Wi11Word Word = new("16-bit literal");

    public Wi11Literal()
        : base("value", "the constant") => Advice = "literals go after the program, so put this one in a .FILL on this page";

    public override object Bind(Layout layout, Argument argument) =>
        layout.Literal(Word, argument with { Payload = layout.Bind(argument.Value) });
}
