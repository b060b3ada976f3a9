using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>Reads and changes one path at a time, as the simulator's processor does a real machine.</summary>
/// <remarks>
/// Registers and memory hold terms. The program counter, addresses and register banks are always plain numbers: where one depends on
/// the inputs, <see cref="Concretize"/> throws, and <see cref="Explorer"/> forks the path and starts the work again.
/// So any work must be safe to abandon and repeat, and may change nothing but <see cref="Path"/>.
/// </remarks>
internal sealed partial class PathRunner(StartingState start)
{
    private readonly TermPool terms = start.Terms;
    private readonly Machine machine = start.Processor.Machine;

    // Where a service or a fault handler has sent control, in place of where the instruction would.
    private ControlState<ulong>? diversion;
    private bool ownsEnvironment;

    public MachinePath Path { get; private set; } = null!;

    /// <summary>Turns to a copy of a path, so that unfinished work leaves no trace.</summary>
    public void Begin(MachinePath path)
    {
        Path = path with { };
        diversion = null;
        ownsEnvironment = false;
        serving = null;
    }

    /// <summary>The one value that a term has on this path.</summary>
    /// <param name="term">The term.</param>
    /// <param name="use">What it is, for the message if it has too many.</param>
    public ulong Concretize(Term term, string use) =>
        Path.Condition.Resolve(term) is { IsConstant: true } known ? start.Word(known) : throw new ValueNeededException(term, use);

    public bool Decide(Term truth) => Concretize(truth, "a condition") != 0;

    public Term Read(Register register)
    {
        if (register.View is not null)
        {
            return RunFragment(IrBuilder.Build(e => e.Call(GiveResult, e[register])).Ops);
        }

        var slot = SlotOf(register);
        return Path.Slots.TryGetValue(slot, out var value) ? value : start.Slot(slot, register.Width);
    }

    public void Write(Register register, Term value)
    {
        if (register.View is not null)
        {
            var block = IrBuilder.Build(e => e[register] = e.Call(TakeArgument, resultWidth: register.Width));
            RunFragment(start.Processor.Program.InstrumentFragment(block.Ops), value.Resize(register.Width));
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
        var whole = value.Resize(space.WidthOf(cells));
        var written = Addresses(space, address, cells).Select((at, i) => KeyValuePair.Create((space, at), CellOf(i)));
        Path.Cells = Path.Cells.SetItems(written);

        Term CellOf(int index) => cells == 1 ? whole : whole.Slice((cells - 1 - index) * space.CellBits, space.CellBits);
    }

    public void JumpTo(ulong address)
    {
        Path.Control = new(address & machine.CodeSpace.AddressMask);
        Path.ExitStatus = null;
        diversion = null;
    }

    /// <summary>The addresses of a value's cells, the most significant first.</summary>
    private static IEnumerable<ulong> Addresses(MemorySpace space, ulong address, int cells) =>
        Enumerable.Range(0, cells).Select(i => (address + (ulong)(space.IsBigEndian ? i : cells - 1 - i)) & space.AddressMask);

    private int SlotOf(Register register) =>
        register.Selector is { } selector ? register.Slot + (int)Concretize(Read(selector), "the register bank") : register.Slot;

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
