using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

// The IR that tells UnsetValues where an unset value has come from, so that a fault can name its cause.
internal sealed partial class CheckInstrumenter
{
    // Recording an origin takes the interpreter. An instruction that keeps copying unset values has shown their origin by then.
    private const int MostRecords = 16;

    // The operand whose origin was traced ahead of its write, if any.
    private short tracedEarly = Op.None;

    // The last load of this instruction's count, which any value with no other sources can share, as flags do with their result.
    private (List<int> Sources, Value Count)? loadedCount;

    /// <summary>Once a selector has changed, the registers that a later write was computed from go by other names.</summary>
    private void TraceBeforeBankChange(int index)
    {
        var isSelector = machine.Registers.All.Any(register => register.Selector == ops[index].Register);
        if (!isSelector || tracedEarly != Op.None)
        {
            return;
        }

        var banked = Array.FindIndex(ops, index, later => later is { Kind: OpKind.Write, Register.Selector: not null } && later.A < index);
        if (banked >= 0)
        {
            tracedEarly = ops[banked].A;
            RecordOrigin(tracedEarly, () => Trace(tracedEarly));
        }
    }

    /// <summary>Adds IR that runs the first few times that this instruction finds an operand unset.</summary>
    private void RecordOrigin(short operand, Action record)
    {
        var isUnset = Any(unset[operand]);
        if (isUnset is { IsConstant: true, Constant: 0 })
        {
            return;
        }

        e.If(isUnset, () => e.Call(Speculation.Rare));
        e.If(isUnset & RecordsSoFar(SourcesOf(operand)).LessUnsigned(MostRecords), () =>
        {
            record();

            // Counted last, so that the whole instruction sees the same count.
            var hasRecorded = e.Guard;
            finalStores.Add(() => e.If(hasRecorded, () => e.Call(CountService(shadows.OriginCounts, instructionAddress ?? 0))));
        });
    }

    private static CheckService CountService(MemorySpace counts, ulong address) => new("count an origin", CheckKind.Note, (state, _, _) =>
    {
        state.Store(counts, address, Math.Min(MostRecords, state.Load(counts, address) + 1));
        return 0;
    });

    /// <summary>How often this instruction has recorded an origin. It is loaded only if one of some sources is unset.</summary>
    private Value RecordsSoFar(List<int> sources)
    {
        if (loadedCount is { } loaded && sources.TrueForAll(loaded.Sources.Contains))
        {
            return loaded.Count;
        }

        var count = Value.Of(0, 8);
        var isAnyUnset = sources.Aggregate(Value.False, (any, source) => any | Any(unset[source]));
        e.If(isAnyUnset, () => count = e.Load(shadows.OriginCounts, Value.Of(instructionAddress ?? 0, 64)));
        if (e.Guard.IsConstant)
        {
            loadedCount = (sources, count);
        }

        return count;
    }

    /// <summary>Tells the checker which of the registers and cells behind a value is the first to have unset bits.</summary>
    private void Trace(short operand)
    {
        var sources = SourcesOf(operand);
        var choice = Value.Of(0, 32);
        var address = Value.Of(0, 64);
        for (var i = sources.Count - 1; i >= 0; i--)
        {
            var isUnset = Any(unset[sources[i]]);
            choice = isUnset.Select(Value.Of((ulong)i, 32), choice);
            if (ops[sources[i]] is { Kind: OpKind.Load } load)
            {
                address = isUnset.Select(values[load.A].Resize(64), address);
            }
        }

        Register?[] registers = [.. sources.Select(source => ops[source].Target as Register)];
        var trace = CheckService.Note("trace an unset value", (checker, chosen, at) => checker.Unset.Trace(registers[chosen], at));
        e.Call(trace, choice, address);
    }

    /// <summary>The reads and loads that a value is computed from, in order.</summary>
    private List<int> SourcesOf(short operand)
    {
        var sources = new List<int>();
        var used = new HashSet<int> { operand };
        for (int i = operand; i >= 0; i--)
        {
            if (!used.Contains(i))
            {
                continue;
            }

            if (ops[i].Kind is OpKind.Read or OpKind.Load)
            {
                sources.Insert(0, i);
            }
            else if (!ops[i].IsEffect)
            {
                used.UnionWith([ops[i].A, ops[i].B, ops[i].C]);
            }
        }

        return sources;
    }
}
