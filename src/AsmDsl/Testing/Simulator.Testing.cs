using AsmDsl.Simulation;

namespace AsmDsl;

// What tests use to see inside a run.
public partial class Simulator
{
    /// <summary>The instructions that the last call or run has executed.</summary>
    public long LastSteps => Steps - baseline.Steps;

    /// <summary>The clock cycles that the last call or run has taken. On a machine that counts none, a step takes one.</summary>
    public long LastCycles => Cycles - baseline.Cycles;

    /// <summary>The data addresses at which the machine pauses.</summary>
    public Watchpoints Watchpoints => field ??= new Watchpoints(this);

    /// <summary>Starts to record the calls that the program makes.</summary>
    public CallLog RecordCalls()
    {
        var log = new CallLog(Processor);
        Processor.Observe(log);
        return log;
    }

    /// <summary>Replaces a routine, the program's own or a library's, with a delegate. A call of it counts as one step.</summary>
    /// <param name="label">The routine's label.</param>
    /// <param name="body">Takes numbers, characters, truth values and strings, and gives one of the first three or nothing.</param>
    /// <param name="argumentRegisters">The register of each argument, where the machine's convention does not say.</param>
    /// <param name="resultRegister">The register of the result, where the machine's convention does not say.</param>
    public RoutineStub Stub(string label, Delegate body, IReadOnlyList<string>? argumentRegisters = null, string? resultRegister = null)
    {
        ArgumentNullException.ThrowIfNull(body);
        var stub = new RoutineStub(this, label, body, argumentRegisters, resultRegister);
        Processor.Observers.OfType<RoutineStub>().FirstOrDefault(earlier => earlier.Address == stub.Address)?.Remove();
        Processor.Observe(stub);
        return stub;
    }

    /// <summary>Copies the machine's state, to go back to or to compare with.</summary>
    public MachineSnapshot TakeSnapshot()
    {
        RequireAtRest();
        return new MachineSnapshot(this, Processor.Save(), new Progress(activity, baseline));
    }

    /// <summary>Goes back to a snapshot of this machine, which can be used again.</summary>
    public void RestoreSnapshot(MachineSnapshot snapshot)
    {
        RequireAtRest();
        Processor.Restore(StateOf(snapshot));
        activity = snapshot.Progress.Activity;
        baseline = snapshot.Progress.Baseline;
    }

    /// <summary>The cells of data memory that differ from a snapshot of this machine, by address.</summary>
    public IReadOnlyList<MemoryChange> ChangesSince(MachineSnapshot snapshot)
    {
        var changes = Processor.ChangesSince(StateOf(snapshot));
        var formatter = new StateFormatter(Processor);
        return [.. changes.Select(Describe)];

        MemoryChange Describe(ChangedCell cell) =>
            new((long)cell.Address, formatter.Place(Processor.Machine.DataSpace, cell.Address), cell.OldValue, cell.Value);
    }

    private ProcessorSnapshot StateOf(MachineSnapshot snapshot)
    {
        ArgumentNullException.ThrowIfNull(snapshot);
        return snapshot.Owner == this
            ? snapshot.State
            : throw new ArgumentException("The snapshot is of another machine.", nameof(snapshot));
    }
}
