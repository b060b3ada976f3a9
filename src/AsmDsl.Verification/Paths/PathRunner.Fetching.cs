using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Verification.Paths;

// Finds the next instruction.
internal sealed partial class PathRunner
{
    private readonly Dictionary<ulong, Lifted> lifted = [];

    /// <summary>The instruction that this path's own memory holds, which the program may have written.</summary>
    private Lifted Fetch()
    {
        if (lifted.TryGetValue(Path.Pc, out var known) && known.Units.TrueForAll(unit => UnitAt(unit.Address) == unit.Bits))
        {
            return known;
        }

        var units = new List<(ulong Address, ulong Bits)>();
        var decoded = new Decoder(machine.Instructions, address =>
        {
            units.Add((address, UnitAt(address)));
            return units[^1].Bits;
        }).Decode(Path.Pc) ?? throw new MachineFault(FaultKind.IllegalInstruction, "there is no instruction here") { Address = Path.Pc, Access = MemoryAccess.Fetch };
        var ops = decoded.Lift().Ops;
        return lifted[Path.Pc] = new Lifted(units, ops, WhatMatters(ops), decoded.NextAddress);
    }

    /// <summary>Which operations do anything besides count cycles.</summary>
    private bool[] WhatMatters(Op[] ops)
    {
        // The first place takes the operands that are not there.
        var matters = new bool[ops.Length + 1];
        for (var i = ops.Length - 1; i >= 0; i--)
        {
            var op = ops[i];
            if (matters[i + 1] || (op.IsEffect && !(op.Kind == OpKind.Write && op.Register == machine.CycleCounter)))
            {
                matters[i + 1] = matters[op.A + 1] = matters[op.B + 1] = matters[op.C + 1] = matters[op.Guard + 1] = true;
            }
        }

        return matters[1..];
    }

    private ulong UnitAt(ulong address)
    {
        var (space, cells) = (machine.CodeSpace, machine.Instructions.UnitCells);
        var original = start.Access(space, address, cells, MemoryAccess.Fetch);
        return !Path.Cells.IsEmpty && Addresses(space, address, cells).Any(at => Path.Cells.ContainsKey((space, at)))
            ? Fix(Peek(space, address, cells), "an instruction that the program has written")
            : original;
    }

    private sealed record Lifted(List<(ulong Address, ulong Bits)> Units, Op[] Ops, bool[] Matters, ulong NextAddress);
}
