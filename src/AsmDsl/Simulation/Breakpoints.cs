using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>The places at which a machine stops, or calls you, just before an instruction.</summary>
public sealed class Breakpoints : IStepObserver
{
    private readonly Dictionary<ulong, Action?> points = [];
    private readonly Simulator simulator;

    internal Breakpoints(Simulator simulator) => this.simulator = simulator;

    /// <summary>The addresses that have a breakpoint.</summary>
    public IEnumerable<long> Addresses => points.Keys.Select(address => (long)address).Order();

    /// <summary>The step at which the machine last paused, so that it does not pause there again when it goes on.</summary>
    internal long PausedAt { get; set; } = -1;

    /// <summary>Sets a breakpoint.</summary>
    /// <param name="address">The address of an instruction.</param>
    /// <param name="onHit">
    /// Runs each time, and the machine goes on, in a typed call too. Without it, <see cref="Simulator.Run"/> and
    /// <see cref="Simulator.Continue"/> pause there; a typed call, which must give its result, does not.
    /// </param>
    public void Add(long address, Action? onHit = null)
    {
        points[(ulong)address] = onHit;
        simulator.Processor.Observe(this);
    }

    /// <summary>Sets a breakpoint at a label.</summary>
    /// <param name="label">The label.</param>
    /// <param name="onHit"><inheritdoc cref="Add(long, Action)" path="/param[@name='onHit']"/></param>
    public void Add(string label, Action? onHit = null) => Add(simulator.AddressOf(label), onHit);

    /// <summary>Removes a breakpoint, and says whether there was one.</summary>
    public bool Remove(long address)
    {
        var removed = points.Remove((ulong)address);
        if (points.Count == 0)
        {
            Clear();
        }
        else if (removed)
        {
            simulator.Processor.Observe(this);
        }

        return removed;
    }

    /// <summary>Removes the breakpoint at a label, and says whether there was one.</summary>
    public bool Remove(string label) => Remove(simulator.AddressOf(label));

    /// <summary>Removes them all.</summary>
    public void Clear()
    {
        points.Clear();
        simulator.Processor.Unobserve(this);
    }

    void IStepObserver.AddPlaces(ObservedPlaces places)
    {
        foreach (var address in points.Keys)
        {
            places.AddInstruction(address);
        }
    }

    bool IStepObserver.NeedsSingleStep(Processor processor) => false;

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        if (!points.TryGetValue(processor.Pc, out var onHit))
        {
            return Verdict.Run;
        }

        onHit?.Invoke();
        var pauses = onHit is null && PausedAt != processor.Steps;
        PausedAt = processor.Steps;
        return pauses ? Verdict.Pause : Verdict.Run;
    }
}
