using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Devices;

/// <summary>One machine's instructions while its addresses are being translated.</summary>
/// <remarks>
/// Their IR is rewritten to translate before each load and store. So memory, checks and ordinary runs know nothing of virtual addresses.
/// </remarks>
internal sealed class MappedCode(SharedProgram program, AddressSpace code)
{
    private const int MostSites = 1 << 16;
    private const ulong Dropped = long.MaxValue;

    private readonly Dictionary<ulong, Site> sites = [];

    /// <summary>The site for a virtual address, whose instruction lies at a physical one.</summary>
    public Site Find(ulong address, ulong physical)
    {
        if (sites.TryGetValue(address, out var site) && code.Holds(physical, site.Instruction.Bytes))
        {
            return site;
        }

        if (sites.Count == MostSites)
        {
            sites.Clear();
        }

        var firstUnit = code.Fetch(physical, program.Machine.Instructions.UnitCells);
        site = new Site(address, program.LiftMapped(code, address, physical, ops => Rewrite(ops, firstUnit)));
        sites[address] = site;
        return site;
    }

    private static Op[] Rewrite(Op[] ops, ulong firstUnit)
    {
        var e = new IrBuilder();
        var values = new Value[ops.Length];
        for (var i = 0; i < ops.Length; i++)
        {
            var op = ops[i];
            values[i] = Value.Of(0, Math.Max(1, (int)op.Width));
            e.If(op.IsGuarded ? values[op.Guard] : Value.True, () =>
            {
                if (op.Kind is not (OpKind.Load or OpKind.Store) || op.Space.IsHidden)
                {
                    values[i] = e.Replay(op, values);
                    return;
                }

                var physical = e.Call(new Service("translate", (machine, at, _) => Translate(machine, op, at, firstUnit)), values[op.A]);
                Value[] operands = [.. values];
                operands[op.A] = physical.Resize(op.Space.AddressBits);
                e.If(physical.IsNot(Value.Of(Dropped, 64)), () => values[i] = e.Replay(op, operands));
            });
        }

        return e.Finish().Ops;
    }

    private static ulong Translate(IMachineState machine, Op op, ulong address, ulong firstUnit)
    {
        // A misaligned access goes on to its own fault, which comes first.
        if ((address & op.Space.AlignmentMask(op.Cells)) != 0 || machine.Board.Translator is not { } translator)
        {
            return address;
        }

        var access = op.Kind == OpKind.Load ? MemoryAccess.Read : MemoryAccess.Write;
        if (translator.Translate(address, access, firstUnit) is not { } physical)
        {
            return Dropped;
        }

        var last = (ulong)op.Cells - 1;
        var mayCrossPages = address % (ulong)op.Cells != 0;
        if (mayCrossPages && translator.Translate(address + last, access, firstUnit) != physical + last)
        {
            var message = $"the access at {MemoryFaults.Format(op.Space, address)} crosses into a page that is mapped elsewhere; align it";
            throw new MachineFault(FaultKind.MisalignedAccess, message) { Address = address, Access = access };
        }

        return physical;
    }
}
