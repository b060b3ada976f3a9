namespace AsmDsl.Semantics;

/// <summary>The algebraic identities of the IR. They assume no way of holding a value, so that every simplifier can use them.</summary>
/// <remarks>
/// The rest of each simplifier belongs to its domain:
/// <list type="bullet">
/// <item><see cref="Folding"/> applies these and no more. What it leaves of an instruction is what the analysis and checked runs take
/// that instruction to read and write, so a new identity here can change warnings.</item>
/// <item>The analysis keeps facts about values, not expressions. It cannot tell that two unknown operands are the same, and it follows
/// offsets and known low bits, which the IR has no form for.</item>
/// <item>The prover's terms can be wider than 64 bits, so it cannot evaluate them with <see cref="Arithmetic"/>. It also rewrites
/// slices and concatenations, which the IR spells as shifts.</item>
/// </list>
/// </remarks>
internal static class Identities
{
    /// <summary>Whether the operands can change places, so that a constant can be put on the right.</summary>
    public static bool IsCommutative(OpKind kind) =>
        kind is OpKind.Add or OpKind.Multiply or OpKind.And or OpKind.Or or OpKind.Xor or OpKind.Equal;

    /// <summary>What an operation comes to when its right operand is a constant.</summary>
    /// <param name="kind">The operation.</param>
    /// <param name="isZero">Whether the constant is zero.</param>
    /// <param name="isAllOnes">Whether every bit of the constant is set.</param>
    public static Identity WithConstant(OpKind kind, bool isZero, bool isAllOnes) => kind switch
    {
        OpKind.Add or OpKind.Subtract or OpKind.Or or OpKind.Xor when isZero => Identity.Left,
        OpKind.ShiftLeft or OpKind.ShiftRight or OpKind.ShiftRightSigned when isZero => Identity.Left,
        OpKind.And or OpKind.Multiply when isZero => Identity.Right,
        OpKind.And when isAllOnes => Identity.Left,
        OpKind.Or when isAllOnes => Identity.Right,
        OpKind.LessUnsigned when isZero => Identity.Zero,
        _ => Identity.None,
    };

    /// <summary>What an operation comes to when both operands are the same value. Programs clear registers in these ways.</summary>
    public static Identity WithItself(OpKind kind) => kind is OpKind.Xor or OpKind.Subtract ? Identity.Zero : Identity.None;
}
