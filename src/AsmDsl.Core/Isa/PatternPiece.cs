namespace AsmDsl.Isa;

/// <summary>A run of bits in a pattern.</summary>
/// <param name="Offset">The number of bits before it.</param>
/// <param name="Width">Its length.</param>
/// <param name="Value">Its bits, if it is no operand.</param>
/// <param name="Operand">The operand that fills it, if any.</param>
/// <param name="LowBit">The lowest of the operand's bits that it holds.</param>
/// <param name="IsIgnored">Whether the machine ignores it.</param>
/// <param name="IsRepeat">Whether an earlier piece holds the same bits of the operand.</param>
internal sealed record PatternPiece(
    int Offset, int Width, ulong Value, Operand? Operand = null, int LowBit = 0, bool IsIgnored = false, bool IsRepeat = false);
