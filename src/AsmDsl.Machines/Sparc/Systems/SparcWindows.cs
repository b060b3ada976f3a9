using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>
/// Keeps register windows on the stack as an operating system would, so that a program never runs out of them.
/// Exactly one window is marked invalid in %wim: the one beyond the oldest that is still in registers.
/// A distance counts windows from the current one towards its callers, round the ring.
/// </summary>
internal sealed class SparcWindows(SparcCpu cpu)
{
    private const int FirstLocal = 16;

    /// <summary>Saves the oldest window, so that a save may go ahead.</summary>
    public Service Spill { get; } = new("window overflow", state => Evict(state, cpu, -2))
    {
        IsInvisible = true,
        Steps = [e => Move(e, cpu, -2, toMemory: true), e => ComeBack(e, cpu, moved: -2, invalid: -2)],
    };

    /// <summary>Reloads the caller's window, so that a restore may go ahead.</summary>
    public Service Fill { get; } = new("window underflow", state =>
    {
        Move(state, cpu, 1, toMemory: false);
        Invalidate(state, cpu, 2);
    })
    {
        IsInvisible = true,
        Steps = [e => Move(e, cpu, 1, toMemory: false), e => ComeBack(e, cpu, moved: 1, invalid: 2)],
    };

    /// <summary>Saves every window but the current one.</summary>
    public Service Flush { get; } = new("flush windows", state =>
    {
        var inUse = 0;
        while (inUse < cpu.Windows - 1 && (state[cpu.Wim] & MaskOf(state, cpu, inUse + 1)) == 0)
        {
            inUse++;
        }

        for (; inUse > 0; inUse--)
        {
            Evict(state, cpu, inUse);
        }
    });

    /// <summary>Starts in a window of its own, with none to go back to.</summary>
    public void Reset(IMachineState state)
    {
        Select(state, cpu, (ulong)((cpu.Windows - 2) * SparcCpu.WindowSlots));
        Invalidate(state, cpu, 1);
    }

    private static void Evict(IMachineState state, SparcCpu cpu, int distance)
    {
        Move(state, cpu, distance, toMemory: true);
        Invalidate(state, cpu, distance);
    }

    private static void Invalidate(IMachineState state, SparcCpu cpu, int distance) => state[cpu.Wim] = MaskOf(state, cpu, distance);

    /// <summary>A window's bit in %wim.</summary>
    private static ulong MaskOf(IMachineState state, SparcCpu cpu, int distance) =>
        1UL << (int)(Relative(state, cpu, distance) / SparcCpu.WindowSlots);

    private static ulong Relative(IMachineState state, SparcCpu cpu, int distance) =>
        (state[cpu.Window] + (ulong)(distance * SparcCpu.WindowSlots)) & (ulong)((cpu.Windows * SparcCpu.WindowSlots) - 1);

    private static void Select(IMachineState state, SparcCpu cpu, ulong window)
    {
        state[cpu.Window] = window;
        state[cpu.CallerWindow] = Relative(state, cpu, 1);
    }

    /// <summary>Moves the locals and ins of another window to or from the 16 words at its stack pointer.</summary>
    private static void Move(IMachineState state, SparcCpu cpu, int distance, bool toMemory)
    {
        var current = state[cpu.Window];
        Select(state, cpu, Relative(state, cpu, distance));
        var stack = state[cpu.Sp];
        try
        {
            for (var i = 0; i < SparcCpu.WindowSlots; i += 2)
            {
                var high = cpu.R[FirstLocal + i];
                var low = cpu.R[FirstLocal + i + 1];
                var address = stack + (ulong)(i * 4);
                if (toMemory)
                {
                    state.StorePair(cpu.Data, address, high, low);
                }
                else
                {
                    state.LoadPair(cpu.Data, address, high, low);
                }
            }
        }
        catch (MachineFault fault) when (fault.Kind is FaultKind.InvalidAddress or FaultKind.MisalignedAccess)
        {
            var hint = toMemory ? "%sp must be a multiple of 8, with 64 bytes free above it" : "is there a restore without its save?";
            var action = toMemory ? "saved on" : "reloaded from";
            throw new MachineFault(fault.Kind, $"a register window could not be {action} the stack: {fault.Message}; {hint}");
        }
        finally
        {
            Select(state, cpu, current);
        }
    }

    /// <summary>The same move as IR, which stays in the other window.</summary>
    private static void Move(IrBuilder e, SparcCpu cpu, int distance, bool toMemory)
    {
        cpu.EnterWindow(e, cpu.Turn(e[cpu.Window], distance));
        for (var i = 0; i < SparcCpu.WindowSlots; i += 2)
        {
            var high = cpu.R[FirstLocal + i];
            var low = cpu.R[FirstLocal + i + 1];
            var address = e[cpu.Sp] + (i * 4);
            if (toMemory)
            {
                e.Store(cpu.Data, address, Value.Concat(e[high], e[low]));
            }
            else
            {
                var both = e.Load(cpu.Data, address, 8);
                e[high] = both.Slice(32, 32);
                e[low] = both.Resize(32);
            }
        }
    }

    /// <summary>Comes back from the window that has been moved, and marks the one at another distance as invalid.</summary>
    private static void ComeBack(IrBuilder e, SparcCpu cpu, int moved, int invalid)
    {
        var current = cpu.Turn(e[cpu.Window], -moved);
        cpu.EnterWindow(e, current);
        e[cpu.Wim] = Value.Of(1, 32) << (cpu.Turn(current, invalid) >>> 4);
    }
}
