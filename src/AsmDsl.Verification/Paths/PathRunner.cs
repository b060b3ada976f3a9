using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>A term has to be a plain number before work can go on. The work is then done again for each value that it can have.</summary>
internal sealed class ValueNeededException(Term term, string use) : Exception(use)
{
    public Term Term { get; } = term;
}

/// <summary>Reads and changes one path at a time, as the simulator's processor does a real machine.</summary>
internal sealed partial class PathRunner(StartingState start)
{
    private readonly TermPool terms = start.Terms;
    private readonly Machine machine = start.Processor.Machine;
    private (ulong Pc, ulong? Pending)? diversion;
    private bool ownsEnvironment;

    public MachinePath Path { get; private set; } = null!;

    /// <summary>Turns to a copy of a path, so that unfinished work leaves no trace.</summary>
    public void Begin(MachinePath path) => (Path, diversion, ownsEnvironment) = (path with { }, null, false);

    /// <summary>The one value that a term has on this path.</summary>
    /// <param name="term">The term.</param>
    /// <param name="use">What it is, for the message if it has too many.</param>
    public ulong Fix(Term term, string use) => Path.Condition.Resolve(term) is { IsConstant: true } known ? start.Word(known) : throw new ValueNeededException(term, use);

    public bool Decide(Term truth) => Fix(truth, "a condition") != 0;

    public Term Read(Register register) => register.View is null
        ? SlotOf(register) is var slot && Path.Slots.TryGetValue(slot, out var value) ? value : start.Slot(slot, register.Width)
        : RunAside(IrBuilder.Build(e => e.Call(Give, e[register])).Ops);

    public void Write(Register register, Term value)
    {
        if (register.View is not null)
        {
            RunAside(IrBuilder.Build(e => e[register] = e.Call(Take, resultWidth: register.Width)).Ops, value.Resize(register.Width));
        }
        else if (register.Role != RegisterRole.Zero)
        {
            Path.Slots = Path.Slots.SetItem(SlotOf(register), value.Resize(register.Width));
        }
    }

    /// <summary>Reads without faults, as a debugger does.</summary>
    public Term Peek(MemorySpace space, ulong address, int cells) => Addresses(space, address, cells)
        .Select(at => Path.Cells.GetValueOrDefault((space, at)) ?? start.Cell(space, at))
        .Aggregate((high, low) => high.Concat(low));

    /// <summary>Writes without faults, as a debugger does.</summary>
    public void Poke(MemorySpace space, ulong address, int cells, Term value)
    {
        value = value.Resize(space.WidthOf(cells));
        Path.Cells = Path.Cells.SetItems(Addresses(space, address, cells).Select((at, i) =>
            KeyValuePair.Create((space, at), cells == 1 ? value : value.Slice((cells - 1 - i) * space.CellBits, space.CellBits))));
    }

    public void JumpTo(ulong address) =>
        (Path.Pc, Path.PendingTarget, Path.ExitStatus, diversion) = (address & machine.CodeSpace.AddressMask, null, null, null);

    /// <summary>The addresses of a value's cells, the most significant first.</summary>
    private static IEnumerable<ulong> Addresses(MemorySpace space, ulong address, int cells) =>
        Enumerable.Range(0, cells).Select(i => (address + (ulong)(space.IsBigEndian ? i : cells - 1 - i)) & space.AddressMask);

    private int SlotOf(Register register) => register.Slot + (register.Selector is { } selector ? (int)Fix(Read(selector), "the register bank") : 0);

    private Term LoadTerm(MemorySpace space, ulong address, int cells)
    {
        start.Access(space, address, cells, MemoryAccess.Read);
        return Peek(space, address, cells);
    }

    private void StoreTerm(MemorySpace space, ulong address, int cells, Term value)
    {
        start.Access(space, address, cells, MemoryAccess.Write);
        Poke(space, address, cells, value);
    }
}
