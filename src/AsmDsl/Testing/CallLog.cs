using System.Collections;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>
/// The calls that a program has made since <see cref="Simulator.RecordCalls"/>, in order. The test's own call is not among them.
/// </summary>
public sealed class CallLog : IReadOnlyList<RecordedCall>, IStepObserver
{
    /// <summary>The most calls that are kept. Later ones still count towards <see cref="MaxDepth"/>.</summary>
    internal const int MostCalls = 100_000;

    private readonly List<RecordedCall> calls = [];

    // The address of a call that has been made, but whose routine has not yet started.
    private ulong? caller;
    private int depthBefore;

    internal CallLog(Processor processor) => depthBefore = processor.Calls.Depth;

    /// <summary>The number of calls kept, which stops at 100,000.</summary>
    public int Count => calls.Count;

    /// <summary>The most calls that were ever under way at once.</summary>
    public int MaxDepth { get; private set; }

    /// <summary>One call.</summary>
    public RecordedCall this[int index] => calls[index];

    /// <summary>The calls of the routine at a label.</summary>
    public IReadOnlyList<RecordedCall> To(string label) => calls.FindAll(call => call.IsTo(label));

    /// <inheritdoc/>
    public IEnumerator<RecordedCall> GetEnumerator() => calls.GetEnumerator();

    IEnumerator IEnumerable.GetEnumerator() => GetEnumerator();

    void IStepObserver.AddPlaces(ObservedPlaces places) => places.IncludesCalls = true;

    bool IStepObserver.NeedsSingleStep(Processor processor) => caller is not null;

    Verdict IStepObserver.BeforeStep(Processor processor)
    {
        // The arguments are complete only after the delay slot.
        if (caller is { } site && processor.PendingTarget is null)
        {
            caller = null;
            MaxDepth = Math.Max(MaxDepth, processor.CallDepth);
            if (calls.Count < MostCalls && processor.CallDepth > 0)
            {
                calls.Add(new RecordedCall(processor, site));
            }
        }

        depthBefore = processor.Calls.Depth;
        return Verdict.Run;
    }

    void IStepObserver.AfterStep(Processor processor, Instruction instruction)
    {
        if (processor.Calls.Depth > depthBefore)
        {
            caller = instruction.Decoded.Address;
        }
    }
}
