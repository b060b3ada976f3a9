using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Remembers, for each copy of an unset value, what was first read without having been written, and by which instruction.</summary>
internal sealed class UnsetValues(Processor processor, Shadows shadows)
{
    private const int MostCells = 1 << 16;

    // The value tells a record that is still true from one whose register has since been given another.
    private readonly Dictionary<int, (Origin Origin, ulong Value)> registers = [];
    private readonly Dictionary<ulong, Origin> cells = [];
    private Origin? current;

    /// <summary>The bits of a register that have no value.</summary>
    public ulong BitsOf(Register register) => shadows.UnsetBitsOf(register) is { } shadow ? processor.Peek(shadow) : 0;

    /// <summary>Takes in hand the origin of what a register holds, or without one, of what a cell holds.</summary>
    public ulong Follow(Register? register, ulong address)
    {
        address &= processor.Machine.DataSpace.AddressMask;
        var known = register is null ? cells.GetValueOrDefault(address)
            : registers.TryGetValue(processor.SlotOf(register), out var copy) && copy.Value == processor.Peek(register) ? copy.Origin
            : null;
        current = known ?? new Origin(processor.Pc, register, address);
        return 0;
    }

    public ulong NoteCopy(Register register, ulong value)
    {
        registers[processor.SlotOf(register)] = (current!, value);
        return 0;
    }

    public ulong NoteCopy(ulong address, int count)
    {
        if (cells.Count >= MostCells)
        {
            cells.Clear();
        }

        for (var i = 0UL; i < (ulong)count; i++)
        {
            cells[(address + i) & processor.Machine.DataSpace.AddressMask] = current!;
        }

        return 0;
    }

    public void Forget(ulong address, ulong length)
    {
        foreach (var cell in cells.Count == 0 ? [] : cells.Keys.Where(cell => cell - address < length).ToList())
        {
            cells.Remove(cell);
        }
    }

    /// <summary>The fault for the value in hand having decided something.</summary>
    public MachineFault Used(string what)
    {
        var (instruction, register, address) = current!;
        var block = register is null && processor.Environment.Allocations is { } heap && heap.Covers(address) ? heap.BlockBefore(address) : null;
        var source = register is { Role: RegisterRole.Flag } ? $"the {register} flag"
            : register?.Name ?? $"memory at {new StateFormatter(processor).Place(processor.Machine.DataSpace, address)}";
        var allocation = block is null ? string.Empty : $" since it was allocated at {processor.Describe(block.AllocatedAt)}";
        var reading = instruction == processor.Pc ? string.Empty : $" when {processor.Describe(instruction)} read it";
        return new MachineFault(FaultKind.UnsetValue, $"{what} depends on {source}, which nothing had written{allocation}{reading}") { Cause = instruction };
    }

    /// <summary>An instruction, and the register or cell that it read too early.</summary>
    private sealed record Origin(ulong Instruction, Register? Register, ulong Address);
}
