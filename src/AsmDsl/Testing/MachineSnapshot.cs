using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>
/// A machine as it once was: registers, memory, heap, steps, clock, devices, place in its input, and output. Files, streams and a plain
/// <see cref="IMemoryDevice"/> are outside the machine, and are not part of it.
/// </summary>
public sealed class MachineSnapshot
{
    internal MachineSnapshot(Simulator owner, ProcessorSnapshot state, Simulator.Progress progress)
    {
        Owner = owner;
        State = state;
        Progress = progress;
    }

    internal Simulator Owner { get; }

    internal ProcessorSnapshot State { get; }

    internal Simulator.Progress Progress { get; }
}
