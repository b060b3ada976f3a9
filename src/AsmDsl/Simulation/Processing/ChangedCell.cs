using System.Numerics;

namespace AsmDsl.Simulation;

/// <summary>A data cell that differs from a snapshot.</summary>
internal sealed record ChangedCell(ulong Address, BigInteger OldValue, BigInteger Value);
