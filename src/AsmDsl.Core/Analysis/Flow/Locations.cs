using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>Numbers the storage behind a machine's registers, and knows what its calling convention does with each.</summary>
/// <remarks>
/// A location is one slot of storage, so a banked register names different locations as the bank changes. Locations are numbered
/// as they are first met, which keeps states short on a machine with many banks.
/// </remarks>
internal sealed class Locations
{
    // One more than the location, so that zero is a slot that has not been met.
    private readonly int[] bySlot;
    private readonly List<Register?> atEntry = [];

    public Locations(Machine machine)
    {
        bySlot = new int[machine.Registers.SlotCount];
        Convention = machine.Convention;
        Arguments = [.. Convention.ArgumentRegisters];
        Results = [.. Convention.ResultRegisters];
        CallerSaved = [.. Convention.CallerSaved];
        CalleeSaved = [.. Convention.CalleeSaved];
        Banks = machine.Advisor.BanksAtEntry;
        Start = new FlowState(this);
        foreach (var (selector, value) in Banks)
        {
            Start[selector] = new Fact(Known.Of(value), Provenance.Unset);
        }

        StackPointer = Convention.StackPointer is { } pointer ? Start.Locate(pointer) : -1;
        var link = IrBuilder.Build(e => Convention.Link(e, 0));
        LinkIsOnStack = StackPointer >= 0 && link.Ops.Any(op => op.Kind == OpKind.Store);
        Link = link.Ops
            .Where(op => op.Kind == OpKind.Write && link.ConstantAt(op.A) is not null)
            .Select(op => op.Register)
            .FirstOrDefault();
        Visible = [.. machine.Registers.All.Where(IsVisible)];
        foreach (var register in Visible.Where(register => register.Selector is not null))
        {
            atEntry[Start.Locate(register)] = register;
        }
    }

    public CallingConvention Convention { get; }

    public HashSet<Register> Arguments { get; }

    public HashSet<Register> Results { get; }

    public HashSet<Register> CallerSaved { get; }

    public HashSet<Register> CalleeSaved { get; }

    public IReadOnlyList<(Register Selector, ulong Value)> Banks { get; }

    /// <summary>The registers that programs can name.</summary>
    public Register[] Visible { get; }

    /// <summary>The state in which every routine is entered. It must be copied before it is changed.</summary>
    public FlowState Start { get; }

    /// <summary>The location of the stack pointer at entry, or -1.</summary>
    public int StackPointer { get; }

    /// <summary>The register that usually holds the return address.</summary>
    public Register? Link { get; }

    public bool LinkIsOnStack { get; }

    public int Count => atEntry.Count;

    /// <summary>The name that a location has at entry, or null if it is in a bank that is then out of view.</summary>
    public Register? NameAtEntry(int location) => atEntry[location];

    public int Of(Register register, ulong bank)
    {
        ref var number = ref bySlot[register.Slot + (int)bank];
        if (number == 0)
        {
            atEntry.Add(register.Selector is null ? register : null);
            number = atEntry.Count;
        }

        return number - 1;
    }

    private static bool IsVisible(Register register) => register is { View: null, Role: not (RegisterRole.Zero or RegisterRole.Hidden) };
}
