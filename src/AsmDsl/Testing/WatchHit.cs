using System.Numerics;

namespace AsmDsl;

/// <summary>A load or store that a watchpoint has seen.</summary>
/// <param name="Address">Its first cell.</param>
/// <param name="Length">The number of cells.</param>
/// <param name="IsWrite">Whether it was a store.</param>
/// <param name="OldValue">
/// What the cells held before: their bits, unsigned, or on a machine with unbounded cells the integer itself.
/// </param>
/// <param name="Value">What they hold after.</param>
/// <param name="Instruction">The instruction that made it.</param>
public sealed record WatchHit(long Address, int Length, bool IsWrite, BigInteger OldValue, BigInteger Value, CallFrame Instruction);
