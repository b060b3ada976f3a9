using AsmDsl.Describing.Reading;

namespace AsmDsl.Describing.Meanings;

/// <summary>The kinds of fault that a description can name.</summary>
internal static class FaultNames
{
    private static readonly Dictionary<string, FaultKind> Kinds = new()
    {
        ["illegal_instruction"] = FaultKind.IllegalInstruction,
        ["misaligned_access"] = FaultKind.MisalignedAccess,
        ["invalid_address"] = FaultKind.InvalidAddress,
        ["divide_by_zero"] = FaultKind.DivideByZero,
        ["overflow"] = FaultKind.Overflow,
        ["unhandled_trap"] = FaultKind.UnhandledTrap,
        ["privileged_instruction"] = FaultKind.PrivilegedInstruction,
        ["end_of_input"] = FaultKind.EndOfInput,
        ["invalid_input"] = FaultKind.InvalidInput,
        ["stack_overflow"] = FaultKind.StackOverflow,
        ["page_fault"] = FaultKind.PageFault,
        ["floating_point"] = FaultKind.FloatingPoint,
    };

    public static FaultKind Find(Token name) =>
        Kinds.TryGetValue(name.Text, out var kind) ? kind : throw DescriptionException.Unknown(name, "kind of fault", Kinds.Keys);
}
