using System.Runtime.InteropServices;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>
/// Counts how often each instruction runs and jumps. The counts lie in a hidden memory space, so both the interpreter and compiled code
/// keep them with ordinary loads and stores. Each code address has a pair of 64-bit counters there: the runs, then the jumps taken.
/// </summary>
internal sealed class Counters(int spaceIndex, MemorySpace code)
{
    private const int CounterBytes = 8;
    private const int PairBytes = 2 * CounterBytes;

    public MemorySpace Space { get; } = new(spaceIndex, "counters", 8, Math.Min(code.AddressBits + 4, 62))
    {
        IsHidden = true,
        IsBigEndian = false,
        Alignment = CounterBytes,
    };

    /// <summary>Whether a machine with these options has to count.</summary>
    public static bool AreWanted(RunOptions options) => options.Coverage is not null || TestRunCoverage.IsOn;

    /// <summary>Whether an instruction may go either of two ways.</summary>
    public static bool IsBranch(Op[] ops) => Array.Exists(ops, op => op is { Kind: OpKind.Jump, IsGuarded: true });

    /// <summary>
    /// The IR of an instruction, followed by its counting. The counting comes last, so an instruction that faults is not counted.
    /// </summary>
    public Op[] Instrument(Op[] ops, ulong address)
    {
        var e = new IrBuilder();
        var jumps = Replay(e, ops);
        var isBranch = IsBranch(ops);
        var runsAddress = Value.Of(address * PairBytes, 64);
        var takenAddress = Value.Of((address * PairBytes) + CounterBytes, 64);

        var runs = e.Load(Space, runsAddress, CounterBytes);
        var taken = isBranch ? e.Load(Space, takenAddress, CounterBytes) : default;
        e.Store(Space, runsAddress, runs + 1);
        if (isBranch)
        {
            e.Store(Space, takenAddress, taken + jumps.Resize(64));
        }

        return e.Finish().Ops;
    }

    /// <summary>Moves a machine's counts to its own <see cref="CodeCoverage"/> and to the test run's, whichever there are.</summary>
    public void Collect(Processor processor)
    {
        var own = processor.Options.Coverage?.CountsOf(processor.Image);
        var testRun = TestRunCoverage.CountsOf(processor.Image);
        foreach (var (start, page) in processor.Memory(Space).WrittenPages)
        {
            var pairs = MemoryMarshal.Cast<byte, InstructionCount>(page.AsSpan());
            for (var i = 0; i < pairs.Length; i++)
            {
                if (pairs[i].Runs != 0)
                {
                    var address = (start / PairBytes) + (ulong)i;
                    own?.Add(address, pairs[i]);
                    testRun?.Add(address, pairs[i]);
                }
            }

            pairs.Clear();
        }
    }

    /// <summary>Copies an instruction's operations, and returns the condition under which it jumps.</summary>
    private static Value Replay(IrBuilder e, Op[] ops)
    {
        var values = new Value[ops.Length];
        var jumps = Value.False;
        foreach (var (index, op) in ops.Index())
        {
            var guard = op.IsGuarded ? values[op.Guard] : Value.True;
            e.If(guard, () => values[index] = e.Replay(op with { Guard = Op.None }, values));
            if (op.Kind == OpKind.Jump)
            {
                jumps |= guard;
            }
        }

        return jumps;
    }
}
