using System.Runtime.InteropServices;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>Counts how often each instruction runs and jumps, in a hidden space that instrumented IR adds to.</summary>
internal sealed class Counters(int spaceIndex, MemorySpace code)
{
    private const int CounterBytes = 8, PairBytes = 2 * CounterBytes;

    public MemorySpace Space { get; } =
        new(spaceIndex, "counters", 8, Math.Min(code.AddressBits + 4, 62)) { IsHidden = true, IsBigEndian = false, Alignment = CounterBytes };

    /// <summary>Whether an instruction may go either of two ways.</summary>
    public static bool IsBranch(Op[] ops) => Array.Exists(ops, op => op is { Kind: OpKind.Jump, IsGuarded: true });

    public Op[] Instrument(Op[] ops, ulong address)
    {
        var (e, values, jumps) = (new IrBuilder(), new Value[ops.Length], Value.False);
        for (var i = 0; i < ops.Length; i++)
        {
            var (op, index) = (ops[i], i);
            var guard = op.IsGuarded ? values[op.Guard] : Value.True;
            e.If(guard, () => values[index] = e.Replay(op with { Guard = Op.None }, values));
            jumps = op.Kind == OpKind.Jump ? jumps | guard : jumps;
        }

        var (first, second) = (Value.Of(address * PairBytes, 64), Value.Of((address * PairBytes) + CounterBytes, 64));
        var (runs, taken) = (e.Load(Space, first, CounterBytes), IsBranch(ops) ? e.Load(Space, second, CounterBytes) : default);
        e.Store(Space, first, runs + 1);
        if (IsBranch(ops))
        {
            e.Store(Space, second, taken + jumps.Resize(64));
        }

        return e.Finish().Ops;
    }

    /// <summary>Hands over each count that is not zero, and clears it.</summary>
    public void Drain(Processor processor, Action<ulong, long, long> add)
    {
        foreach (var (start, page) in processor.Memory(Space).WrittenPages)
        {
            var counts = MemoryMarshal.Cast<byte, long>(page.AsSpan());
            for (var i = 0; i < counts.Length; i += 2)
            {
                if (counts[i] != 0)
                {
                    add((start / PairBytes) + (ulong)(i / 2), counts[i], counts[i + 1]);
                }
            }

            counts.Clear();
        }
    }
}
