using AsmDsl.Execution;

namespace AsmDsl.Describing.Running;

/// <summary>Runs the <c>on</c> sections and attaches the devices of one described machine. All the state is in its registers.</summary>
internal sealed class DescribedEnvironment(Surroundings surroundings) : MachineEnvironment
{
    /// <summary>A fault of <c>on start</c>. It waits for a run or a call, since making a machine cannot fail.</summary>
    private (FaultKind Kind, string Message)? startFault;

    public override void Reset(IMachineState machine)
    {
        foreach (var space in machine.Image.Machine.Spaces)
        {
            AbsentMemory.AttachTo(machine, space);
        }

        surroundings.Devices.ForEach(device => device.AttachTo(machine));
        RunStart(machine);
    }

    public override void Recover(IMachineState machine)
    {
        if (surroundings.Convention.StackPointer is { } pointer)
        {
            machine[pointer] = 0;
        }

        RunStart(machine);
    }

    public override void Start(IMachineState machine) => RequireStarted();

    /// <summary>Where programs set up their own stack, a routine that is called without one is given it.</summary>
    public override void PrepareCall(IMachineState machine)
    {
        RequireStarted();
        if (surroundings.Convention.StackPointer is { } pointer && machine[pointer] == 0)
        {
            machine[pointer] = surroundings.Convention.StackFor(machine.Image);
        }
    }

    public override void Finish(IMachineState machine) => surroundings.OnEnd?.Run(machine);

    public override bool Handle(IMachineState machine, MachineFault fault) =>
        surroundings.Handlers.Find(handler => handler.Kinds.Contains(fault.Kind))?.Handle(machine, fault) ?? false;

    private void RunStart(IMachineState machine)
    {
        try
        {
            surroundings.OnStart?.Run(machine);
        }
        catch (MachineFault fault)
        {
            startFault = (fault.Kind, $"in the machine's 'on start': {fault.Message}");
        }
    }

    private void RequireStarted()
    {
        if (startFault is var (kind, message))
        {
            throw new MachineFault(kind, message);
        }
    }
}
