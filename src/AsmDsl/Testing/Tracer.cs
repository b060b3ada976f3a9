using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>Writes a line for each instruction, with all that it changed.</summary>
internal sealed class Tracer(Processor machine, Action<string> write) : IStepObserver
{
    private readonly StateFormatter formatter = new(machine);
    private readonly Register[] shown = [.. machine.Machine.Registers.All.Where(register => register is { View: null, Role: not RegisterRole.Hidden })];
    private ulong[] before = [];

    public Verdict BeforeStep(Processor processor)
    {
        before = processor.CopySlots();
        return Verdict.Run;
    }

    public void AfterStep(Processor processor, Instruction instruction)
    {
        var changes = shown.Where(register => processor.Peek(register) != before[processor.SlotOf(register)])
            .Select(register => $"{register} = {formatter.Value(processor.Peek(register), register.Width)}");
        var effect = processor.RecentInstructions.ToList() is [.., var last] && last.Instruction == instruction ? formatter.Change(last) : string.Empty;
        write(formatter.Row(instruction, string.Join(", ", changes.Prepend(effect).Where(change => change.Length > 0).Distinct())));
    }
}
