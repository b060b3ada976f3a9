using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>One of the four shifts that a register operand can go through.</summary>
/// <param name="Code">The two bits that choose it.</param>
/// <param name="Name">Its mnemonic.</param>
/// <param name="Done">What it makes of a register, as a phrase.</param>
/// <param name="LongestCount">The greatest constant count.</param>
/// <param name="Apply">The result, for a count from 0 to 255.</param>
/// <param name="Carry">The last bit that is shifted out, for a count from 1 to 255.</param>
internal sealed record ArmShift(
    int Code, string Name, string Done, int LongestCount, Func<Value, Value, Value> Apply, Func<Value, Value, Value> Carry)
{
    public static readonly ArmShift[] All =
    [
        new(0, "lsl", "shifted left", 31, (x, n) => x << n, (x, n) => (x >>> (32 - n))[0]),
        new(1, "lsr", "shifted right with zeros coming in", 32, (x, n) => x >>> n, (x, n) => (x >>> (n - 1))[0]),
        new(2, "asr", "shifted right with its sign kept", 32, (x, n) => x >> n, (x, n) => (x >> (n - 1))[0]),
        new(3, "ror", "rotated right", 31, Rotate, (x, n) => (x >>> ((n - 1) & 31))[0]),
    ];

    /// <summary>Its name in the builder.</summary>
    public string ModeName { get; } = char.ToUpperInvariant(Name[0]) + Name.Substring(1);

    public static Value Rotate(Value x, Value count) =>
        count is { IsConstant: true, Constant: 0 } ? x : (x >>> (count & 31)) | (x << (32 - (count & 31)));
}
