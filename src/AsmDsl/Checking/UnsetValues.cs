using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Remembers the origin of each copy of an unset value: what was first read without having been written, and by what.</summary>
/// <remarks>
/// It works in two steps. A trace picks the current origin; then that is either recorded for a copy, or blamed for a use.
/// Origins only improve messages. Where one is missing, the instruction that is running stands in for it.
/// </remarks>
internal sealed class UnsetValues(Processor processor, ShadowLayout shadows)
{
    private const int MostCells = 1 << 16;

    private readonly MemorySpace data = processor.Machine.DataSpace;
    private readonly Dictionary<int, RegisterCopy> copiesBySlot = [];
    private readonly Dictionary<ulong, Origin> originsByCell = [];
    private Origin? current;

    /// <summary>The bits of a register that have no value.</summary>
    public ulong BitsOf(Register register) => shadows.UnsetBitsOf(register) is { } shadow ? processor.Peek(shadow) : 0;

    /// <summary>Makes the origin of what a register holds the current one.</summary>
    public void TraceRegister(Register register)
    {
        var copy = copiesBySlot.GetValueOrDefault(processor.SlotOf(register));
        current = copy?.Value == processor.Peek(register) ? copy.Origin : new Origin(processor.Pc, register, Address: 0);
    }

    /// <summary>Makes the origin of what a cell holds the current one.</summary>
    public void TraceCell(ulong address)
    {
        address &= data.AddressMask;
        current = originsByCell.GetValueOrDefault(address) ?? new Origin(processor.Pc, Register: null, address);
    }

    /// <summary>Traces a register, or without one, a cell.</summary>
    public void Trace(Register? register, ulong address)
    {
        if (register is null)
        {
            TraceCell(address);
        }
        else
        {
            TraceRegister(register);
        }
    }

    /// <summary>Records that a register is being given a value from the current origin.</summary>
    public void RecordRegister(Register register, ulong value) =>
        copiesBySlot[processor.SlotOf(register)] = new RegisterCopy(current!, value);

    /// <summary>Records that some cells are being given a value from the current origin.</summary>
    public void RecordCells(ulong address, int count)
    {
        if (originsByCell.Count >= MostCells)
        {
            originsByCell.Clear();
        }

        for (var i = 0UL; i < (ulong)count; i++)
        {
            originsByCell[(address + i) & data.AddressMask] = current!;
        }
    }

    public void Forget(ulong address, ulong length)
    {
        foreach (var cell in originsByCell.Keys)
        {
            if (cell - address < length)
            {
                originsByCell.Remove(cell);
            }
        }
    }

    /// <summary>The fault for a value from the current origin having decided something.</summary>
    public MachineFault FaultForUse(string what)
    {
        var origin = current!;
        var reading = origin.Instruction == processor.Pc ? string.Empty : $" when {processor.Describe(origin.Instruction)} read it";
        var message = $"{what} depends on {NameOf(origin)}, which nothing had written{SinceAllocation(origin)}{reading}";
        return new MachineFault(FaultKind.UnsetValue, message) { Cause = origin.Instruction };
    }

    private string NameOf(Origin origin) => origin.Register switch
    {
        null => $"memory at {new StateFormatter(processor).Place(data, origin.Address)}",
        { Role: RegisterRole.Flag } flag => $"the {flag} flag",
        var register => register.Name,
    };

    private string SinceAllocation(Origin origin)
    {
        var heap = processor.Environment.Allocations;
        var isInHeap = origin.Register is null && heap is not null && heap.Covers(origin.Address);
        return isInHeap && heap!.BlockBefore(origin.Address) is { } block
            ? $" since it was allocated at {processor.Describe(block.AllocatedAt)}"
            : string.Empty;
    }

    /// <summary>An instruction, and the register or cell that it read too early.</summary>
    private sealed record Origin(ulong Instruction, Register? Register, ulong Address);

    /// <summary>The value tells a record that is still true from one whose register has since been given another.</summary>
    private sealed record RegisterCopy(Origin Origin, ulong Value);
}
