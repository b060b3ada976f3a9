using System.Linq.Expressions;
using AsmDsl.Simulation;

namespace AsmDsl.Verification.Claims;

/// <summary>A value for a register or cell that nothing has written when a claim first comes to a machine.</summary>
/// <param name="Machine">The parts of the claim that give the machine.</param>
/// <param name="Slot">The register's slot, or null for a cell of data.</param>
/// <param name="Address">The cell's address.</param>
/// <param name="Value">The value.</param>
/// <param name="Name">What messages call the place.</param>
internal sealed record UnsetValue(IReadOnlyCollection<Expression> Machine, int? Slot, ulong Address, ulong Value, string Name)
{
    /// <summary>Puts it in place. A checked machine still takes it to be unset.</summary>
    public void Plant(Processor processor)
    {
        if (Slot is { } slot)
        {
            processor.PokeSlot(slot, Value);
        }
        else
        {
            processor.Memory(processor.Machine.DataSpace).Poke(Address, Value);
        }
    }

    public override string ToString() => FormattableString.Invariant($"{Name} starting as 0x{Value:X}");
}
