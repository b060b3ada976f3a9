using System.Numerics;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>A copy of a processor's state. Nothing changes it once it is made.</summary>
internal sealed class ProcessorSnapshot
{
    public required ulong[] Slots { get; init; }

    /// <summary>The written pages of each space, by first address. Null for a space that had not been used.</summary>
    public required Dictionary<ulong, byte[]>?[] Pages { get; init; }

    public required IntegerHeap? Integers { get; init; }

    public required long MemoryUsed { get; init; }

    public required ControlState<ulong> Control { get; init; }

    public required long Steps { get; init; }

    public required int? ExitStatus { get; init; }

    public required bool StopsOnReturn { get; init; }

    public required CallStack Calls { get; init; }

    public required RecentInstructions History { get; init; }

    public required MachineEnvironment Environment { get; init; }

    public required Host.Snapshot Host { get; init; }

    /// <summary>Null if the machine had not needed its board yet.</summary>
    public required Board.Snapshot? Board { get; init; }

    /// <summary>What <see cref="IAccessMonitor.Save"/> gave, if the machine has a monitor.</summary>
    public required object? Monitor { get; init; }

    /// <summary>The unbounded integer that a word stood for at the time.</summary>
    public BigInteger DecodeInteger(ulong word) => Integers?.Decode(word) ?? (long)word;
}
