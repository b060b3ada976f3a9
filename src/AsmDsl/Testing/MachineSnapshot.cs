using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>
/// A machine as it once was: registers, memory, heap, steps, place in its input, and output. Files, devices and streams are outside the
/// machine, and are not part of it.
/// </summary>
public sealed class MachineSnapshot
{
    internal MachineSnapshot(Simulator owner, Action restore, Processor.Saved state) => (Owner, Restore, State) = (owner, restore, state);

    internal Simulator Owner { get; }

    internal Action Restore { get; }

    internal Processor.Saved State { get; }
}

/// <summary>A cell of data memory that differs from a snapshot.</summary>
/// <param name="Address">Its address.</param>
/// <param name="Place">The address as a label and offset, or in hex.</param>
/// <param name="OldValue">What it held.</param>
/// <param name="Value">What it holds.</param>
public sealed record MemoryChange(long Address, string Place, System.Numerics.BigInteger OldValue, System.Numerics.BigInteger Value)
{
    /// <summary>The change as a row of a diff.</summary>
    public override string ToString() => FormattableString.Invariant($"{Place}: {OldValue} -> {Value}");
}
