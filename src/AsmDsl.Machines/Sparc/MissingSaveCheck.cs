using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Finds a routine that looks for an argument in an %i register, though it has done no save.</summary>
/// <remarks>
/// A leaf routine may read its caller's %i registers on purpose. So a private one is blamed only if a caller puts a value in the
/// %o register of that number, which the routine never reads, and has put none in the %i register.
/// </remarks>
internal sealed class MissingSaveCheck(FlowContext context, SparcMachine machine) : FlowCheck(context)
{
    private const int FirstOut = 8, FirstIn = 24, Arguments = 6;

    private readonly Register[] registers = machine.Cpu.R;

    // The first such read in each private routine. Callees are checked before their callers.
    private readonly Dictionary<Routine, (CodeNode Node, int Number)> suspects = [];

    public override void Reading(in Visit visit, Register register, int location)
    {
        var (routine, node, state) = visit;
        var number = Array.IndexOf(registers, register, FirstIn, Arguments) - FirstIn;
        var readsCallersInput = number >= 0 && state.IsInEntryBank && state[location].IsUnset;
        var isOrdinary = !machine.IsSupervisor && routine is { Escapes: false, NamesRegisters: false };
        if (!readsCallersInput || !isOrdinary)
        {
            return;
        }

        var isMain = routine.Kind == RoutineKind.Start && routine.Entry.Label is "main" or "_main";
        if (isMain || routine.Kind == RoutineKind.Public)
        {
            Blame(routine, node, number);
        }
        else if (!suspects.ContainsKey(routine))
        {
            suspects[routine] = (node, number);
        }
    }

    public override void Calling(in Visit visit, Routine callee)
    {
        if (!suspects.TryGetValue(callee, out var read))
        {
            return;
        }

        var argument = registers[FirstOut + read.Number];
        var isPassed = visit.State[argument].IsOnly(Provenance.Computed | Provenance.Loaded);
        var isIgnored = !callee.Inputs.Contains(Locations.Start.Locate(argument));
        if (isPassed && isIgnored && visit.State[registers[FirstIn + read.Number]].IsUnset)
        {
            Blame(callee, read.Node, read.Number);
        }
    }

    private void Blame(Routine routine, CodeNode node, int number) => Report(
        Rules.UnsetRegister,
        node,
        $"{registers[FirstIn + number]} is read here, but {routine.Name} has done no save, so that argument is still in "
        + $"{registers[FirstOut + number]}; read that, or save first");
}
