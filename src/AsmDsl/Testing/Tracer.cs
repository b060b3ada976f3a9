using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>Writes a line for each instruction, with all that it changed.</summary>
internal sealed class Tracer(Processor machine, Action<string> write) : IStepObserver
{
    private readonly StateFormatter formatter = new(machine);
    private readonly Register[] shown =
        [.. machine.Machine.Registers.All.Where(register => register is { View: null, Role: not RegisterRole.Hidden })];
    private ulong[] before = [];

    public Verdict BeforeStep(Processor processor)
    {
        before = processor.CopySlots();
        return Verdict.Run;
    }

    public void AfterStep(Processor processor, Instruction instruction)
    {
        var changes = shown.Where(register => processor.Peek(register) != before[processor.SlotOf(register)])
            .Select(formatter.RegisterValue)
            .ToList();

        // The main effect comes first. It is shown even if it is a store, or has written the value that was there.
        if (processor.RecentInstructions.ToList() is [.., { HadEffect: true } last] && last.Instruction == instruction)
        {
            changes.Insert(0, formatter.Change(last));
        }

        write(formatter.Row(instruction, string.Join(", ", changes.Distinct())));
    }
}
