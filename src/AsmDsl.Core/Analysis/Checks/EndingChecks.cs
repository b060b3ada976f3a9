using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Finds code that runs on where it should have stopped, and programs that cannot stop.</summary>
internal sealed class EndingChecks(FlowContext context) : FlowCheck(context)
{
    private const int MostEncodedByHand = 4;

    /// <summary>The addresses that instructions load constants from.</summary>
    private HashSet<ulong?> Literals => field ??=
    [
        .. Code.Written.Where(Code.Machine.Advisor.LoadsConstant)
            .SelectMany(node => node.Block.Ops.Where(op => op.Kind == OpKind.Load).Select(load => node.Block.ConstantAt(load.A))),
    ];

    public override void RunningOn(in Visit visit, ulong address)
    {
        var (routine, node, state) = visit;

        // A branch may always be taken, unless this is the only way out; and a callee may skip the data after its call.
        var hasAnotherWayOut = routine.MayHalt || routine.Exit is not null;
        var isDataAfterCall = node.Effects.IsCall && Code.OtherAt(address) is not null;
        var mayNotHappen = state.MayBeUnreachable && (hasAnotherWayOut || isDataAfterCall);
        var endsProgram = routine.Kind == RoutineKind.Start && IsProgramsReturnAddress(address);
        if (routine.Kind == RoutineKind.Fragment || mayNotHappen || endsProgram || Describe(address) is not { } what)
        {
            return;
        }

        var cure = routine.Kind == RoutineKind.Start ? "halt" : "return";
        Report(Rules.RunsOn, node, $"after this {node.Mnemonic}, execution {what}; {cure} or jump before it does");
    }

    public override void Finish()
    {
        if (Code.Machine.Advisor.MayRunForever || Context.MayRunForever || HasInterruptHandler())
        {
            return;
        }

        foreach (var routine in Context.Routines.Values)
        {
            if (routine is { Kind: RoutineKind.Start, Exit: null, MayHalt: false, Escapes: false } && !Context.Findings.HasWarnings)
            {
                Report(Rules.NeverHalts, routine.Entry, "no path from the start of the program reaches a halt; give its loop a way out");
            }
        }
    }

    /// <summary>A handler may halt, or change what a loop tests. It is known by its return, which jumps and unmasks at once.</summary>
    private bool HasInterruptHandler() => Code.Machine.Interrupts is { } interrupts
        && Code.Written.Any(node => node.Effects.Jump is not null && node.Effects.Writes.Exists(interrupts.Masks.Contains));

    private bool IsProgramsReturnAddress(ulong address) =>
        Code.Machine.ProgramsReturn && address == Code.Machine.ReturnAddress(Code.Program.Image);

    /// <summary>Whether the same routine goes on at an address, or after more data that are valid instructions.</summary>
    private bool StandsAmongInstructions(ulong next)
    {
        for (var passed = 0; passed < MostEncodedByHand && IsEncodedByHand(next); passed++)
        {
            next += (ulong)Code.OtherAt(next)!.Value.Length;
        }

        return Code.At(next) is { IsRoutineEntry: false };
    }

    private bool IsEncodedByHand(ulong address) => Code.OtherAt(address) is { Kind: ContentKind.Data }
        && Code.References.LabelAt(address) is null
        && Code.EffectsAt(address) is not null;

    private string? Describe(ulong address)
    {
        if (Code.At(address) is { Module.IsLibrary: false } entry)
        {
            // A routine that only halts has no use for a return address.
            return entry.Effects is { Stops: true, MayHalt: true } ? null : $"runs into the routine '{entry.Label}' without calling it";
        }

        // The assembler has already spoken of a target that is misaligned.
        if (address % (ulong)Code.Machine.Instructions.UnitCells != 0)
        {
            return null;
        }

        if (Code.OtherAt(address) is not { } other)
        {
            return "runs off the end of the code";
        }

        // Data that is a valid instruction, and stands among instructions or has no name, was most likely put there to be run.
        var name = Code.References.LabelAt(address);
        if (name is null && Literals.Contains(address))
        {
            return "runs into a literal pool";
        }

        if (other.Kind == ContentKind.Data && !Literals.Contains(address) && Code.EffectsAt(address) is { } effects)
        {
            if (name is null || effects.MayHalt || StandsAmongInstructions(address + (ulong)other.Length))
            {
                return null;
            }
        }

        return name is null ? "runs into data" : $"runs into the data at '{name}'";
    }
}
