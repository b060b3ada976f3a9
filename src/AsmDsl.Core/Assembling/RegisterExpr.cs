using AsmDsl.Isa;

namespace AsmDsl.Assembling;

/// <summary>A register, as its number in its class.</summary>
internal sealed class RegisterExpr(RegisterClass registers, int number) : NumberExpr(number)
{
    public RegisterClass Class { get; } = registers;

    /// <summary>Whether it was written with a spelling from <see cref="RegisterClass.AddUnlisted"/>.</summary>
    public bool IsUnlisted { get; init; }
}
