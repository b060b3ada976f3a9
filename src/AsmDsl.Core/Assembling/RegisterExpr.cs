using AsmDsl.Isa;

namespace AsmDsl.Assembling;

/// <summary>A register, as its number in its class.</summary>
internal sealed class RegisterExpr(RegisterClass registers, int number) : NumberExpr(number)
{
    public RegisterClass Class { get; } = registers;
}
