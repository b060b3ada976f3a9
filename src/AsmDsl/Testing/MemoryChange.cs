using System.Numerics;

namespace AsmDsl;

/// <summary>A cell of data memory that differs from a snapshot.</summary>
/// <param name="Address">Its address.</param>
/// <param name="Place">The address as a label and offset, or in hex.</param>
/// <param name="OldValue">What it held.</param>
/// <param name="Value">What it holds.</param>
public sealed record MemoryChange(long Address, string Place, BigInteger OldValue, BigInteger Value)
{
    /// <summary>The change as a row of a diff.</summary>
    public override string ToString() => FormattableString.Invariant($"{Place}: {OldValue} -> {Value}");
}
