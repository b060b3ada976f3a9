using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Verification.Paths;

// Finds the next instruction.
internal sealed partial class PathRunner
{
    private readonly Dictionary<ulong, FetchedInstruction> lifted = [];

    private static bool IsBookkeeping(Op op) =>
        op is { Target: CheckService { Kind: CheckKind.Note } } or { Kind: OpKind.Load, Space.IsHidden: true }
        || op.Target == Speculation.Rare;

    /// <summary>The instruction that this path's own memory holds, which the program may have written.</summary>
    private FetchedInstruction Fetch()
    {
        if (lifted.TryGetValue(Path.Pc, out var known) && known.Units.TrueForAll(unit => UnitAt(unit.Address) == unit.Bits))
        {
            return known;
        }

        var units = new List<(ulong Address, ulong Bits)>();
        var decoder = new Decoder(machine.Instructions, address =>
        {
            var bits = UnitAt(address);
            units.Add((address, bits));
            return bits;
        });
        var decoded = decoder.Decode(Path.Pc) ?? throw new MachineFault(FaultKind.IllegalInstruction, "there is no instruction here")
        {
            Address = Path.Pc,
            Access = MemoryAccess.Fetch,
        };
        var isEmpty = units.TrueForAll(unit => unit.Bits == 0);
        if (isEmpty && machine.FaultsInEmptyMemory && Path.Pc >= Image.EndOf(machine.Instructions.Space))
        {
            throw new UndecidedException("the program may run past its end into empty memory");
        }

        var plain = decoded.In(Image).Lift().Ops;
        var ops = start.Processor.Program.Instrumentation?.Instrument(plain, decoded, fetchesItself: false) ?? plain;
        var instruction = new FetchedInstruction(units, ops, WhatMatters(ops), decoded.NextAddress);
        lifted[Path.Pc] = instruction;
        return instruction;
    }

    /// <summary>Which operations do anything besides count cycles and improve messages.</summary>
    private bool[] WhatMatters(Op[] ops)
    {
        var matters = new bool[ops.Length];
        for (var i = ops.Length - 1; i >= 0; i--)
        {
            var op = ops[i];
            var countsCycles = op.Kind == OpKind.Write && op.Register == machine.CycleCounter;
            matters[i] |= op.IsEffect && !countsCycles && !IsBookkeeping(op);
            if (matters[i])
            {
                op.MarkOperands(matters);
            }
        }

        return matters;
    }

    private ulong UnitAt(ulong address)
    {
        var space = machine.CodeSpace;
        var cells = machine.Instructions.UnitCells;
        var original = start.Access(space, address, cells, MemoryAccess.Fetch);
        var isRewritten = !Path.Cells.IsEmpty && Addresses(space, address, cells).Any(at => Path.Cells.ContainsKey((space, at)));
        return isRewritten ? Concretize(Peek(space, address, cells), "an instruction that the program has written") : original;
    }

    private sealed record FetchedInstruction(List<(ulong Address, ulong Bits)> Units, Op[] Ops, bool[] Matters, ulong NextAddress);
}
