using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Devices;

/// <summary>One machine's instructions while its addresses are being translated.</summary>
/// <remarks>
/// Their IR is rewritten to translate before each load and store. So memory, checks and ordinary runs know nothing of virtual addresses.
/// </remarks>
internal sealed class MappedCode(SharedProgram program, AddressSpace code)
{
    private const int MostSites = 1 << 16;
    private const ulong Dropped = long.MaxValue;

    private readonly InstructionSet set = program.Machine.Instructions;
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

        site = new Site(address, Lift(address, physical));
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

    private Instruction Lift(ulong address, ulong physical)
    {
        var firstUnit = code.Fetch(physical, set.UnitCells);
        if (new Decoder(set, at => code.Fetch(at - address + physical, set.UnitCells)).Decode(address) is not { } decoded)
        {
            throw new MachineFault(FaultKind.IllegalInstruction, $"0x{Numerals.Hex(firstUnit, set.UnitBits / 4)} is not an instruction");
        }

        var ops = Rewrite(decoded.Lift().Ops, firstUnit);
        ops = program.Instrumentation?.Instrument(ops, decoded, fetchesItself: false) ?? ops;
        ops = program.Counters?.Instrument(ops, address) ?? ops;
        return new Instruction(decoded, ops, code.Copy(physical, decoded.Length), imagePage: null);
    }
}
