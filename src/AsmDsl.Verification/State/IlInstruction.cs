using System.Reflection;

namespace AsmDsl.Verification.State;

/// <summary>One instruction of a .NET method.</summary>
/// <param name="Name">Its mnemonic, such as <c>ldfld</c>.</param>
/// <param name="Operand">The number that follows its opcode, if any.</param>
/// <param name="Member">The field, method or type that it names, if any.</param>
internal readonly record struct IlInstruction(string Name, long Operand, MemberInfo? Member)
{
    /// <summary>The integer that it loads, if that is what it does.</summary>
    public long? Constant => Name switch
    {
        "ldc.i4" or "ldc.i4.s" or "ldc.i8" => Operand,
        "ldc.i4.m1" => -1,
        _ => DigitAfter("ldc.i4."),
    };

    /// <summary>The position of the argument that it loads, if that is what it does.</summary>
    public long? Argument => Name is "ldarg" or "ldarg.s" ? Operand : DigitAfter("ldarg.");

    private long? DigitAfter(string stem) =>
        Name.StartsWith(stem, StringComparison.Ordinal) && char.IsAsciiDigit(Name[^1]) ? Name[^1] - '0' : null;
}
