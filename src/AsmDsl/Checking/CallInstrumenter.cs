using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>
/// Adds the IR that saves the preserved registers at a call and compares them at its return. On a machine with delay slots both
/// happen at the end of the slot, which may still change them.
/// </summary>
internal sealed class CallInstrumenter
{
    private const int WordBytes = Shadows.WordBytes;

    private static readonly Service Unwind = new("drop frames that never returned", (state, target, _) => ((Processor)state).Checker!.Calls.SkipReturn(target));

    private readonly SharedProgram program;
    private readonly Shadows shadows;
    private readonly DecodedInstruction instruction;
    private readonly IrBuilder e;
    private readonly ImageCode code;
    private readonly Value[] before;

    private CallInstrumenter(SharedProgram program, Shadows shadows, DecodedInstruction instruction, IrBuilder e)
    {
        (this.program, this.shadows, this.instruction, this.e) = (program, shadows, instruction, e);
        code = new ImageCode(program.Image, instruction.Instructions);
        before = instruction.Instructions.HasDelaySlots ? [] : Pack();
    }

    /// <summary>Null where the convention binds only the routines that a test calls.</summary>
    public static CallInstrumenter? Start(SharedProgram program, Shadows shadows, DecodedInstruction instruction, IrBuilder e) =>
        program.Machine.Convention.IsBinding && shadows.Preserved.Length > 0 ? new CallInstrumenter(program, shadows, instruction, e) : null;

    public void Finish(Op[] ops, Value[] values)
    {
        var unit = (ulong)instruction.Instructions.UnitCells;
        if (instruction.Instructions.HasDelaySlots && code.JumpAt(instruction.Address - unit) is { Transfer.Kind: not TransferKind.Branch } owner)
        {
            var pending = e[shadows.Transfer];
            e.If(pending.IsNot(0), () => Apply(owner.Transfer, owner.Target, pending - 1, Pack()));
            e[shadows.Transfer] = 0;
        }

        foreach (var op in ops)
        {
            if (op is not { Kind: OpKind.Jump, Target: Transfer { Kind: not TransferKind.Branch } transfer } || IsThunk(transfer, values[op.A]))
            {
                continue;
            }

            var back = transfer.Kind == TransferKind.Call ? Value.Of(transfer.ReturnAddress, 64) : values[op.A].Resize(64);
            var target = values[op.A].IsConstant ? values[op.A].Constant : (ulong?)null;
            e.If(op.IsGuarded ? values[op.Guard] : Value.True, transfer.IsDelayed ? () => e[shadows.Transfer] = back + 1 : () => Apply(transfer, target, back, before));
        }
    }

    /// <summary>A routine that is only a return and its slot exists to give its caller's address, in whatever register it likes.</summary>
    private bool IsThunk(Transfer transfer, Value target) =>
        transfer is { Kind: TransferKind.Call, IsDelayed: true } && target.IsConstant && code.JumpAt(target.Constant) is { Transfer.Kind: TransferKind.Return }
        && program.Image.LabelBefore(instruction.Instructions.Space, target.Constant)?.Name.Contains("thunk", StringComparison.Ordinal) == true;

    /// <summary>The preserved registers, as few 64-bit words as hold them.</summary>
    private Value[] Pack() => [.. Groups().Select(group => Value.Concat([.. group.Select(register => e[register])]).Resize(64))];

    private IEnumerable<Register[]> Groups() => shadows.Saved.Chunk(64 / shadows.Saved.Max(register => register.Width));

    private void Apply(Transfer transfer, ulong? target, Value back, Value[] saved)
    {
        if (transfer.Kind == TransferKind.Return)
        {
            e.If(e[shadows.LeafReturn].IsNot(back + 1), () =>
            {
                // A return that restores nothing may well be a leaf's, whose compiled code can then do without the comparison.
                if (!ImageCode.MayChange(instruction.Lift().Ops, shadows.PreservedParts))
                {
                    e.Call(Speculation.Rare);
                }

                Compare(back);
            });
        }
        else if (target is { } routine && code.IsLeafThatKeeps(routine, shadows.PreservedParts))
        {
            e[shadows.LeafReturn] = back + 1;
        }
        else
        {
            e.If(IsLinked(transfer.ReturnAddress), () => Save([back, .. saved]));
        }
    }

    private void Save(Value[] words)
    {
        var frame = e[shadows.Depth] += Shadows.FrameBytes;
        for (var i = 0; i < words.Length; i++)
        {
            e.Store(shadows.Frames, frame + (i * WordBytes), words[i]);
        }
    }

    private void Compare(Value back)
    {
        var (depth, now) = (e[shadows.Depth], Pack());
        e.If(e.Load(shadows.Frames, depth, WordBytes).Is(back), () =>
        {
            foreach (var (i, group) in Groups().Index())
            {
                var old = e.Load(shadows.Frames, depth + ((i + 1) * WordBytes), WordBytes);
                e.If(old.IsNot(now[i]), () => e.Call(new Service("check a return", (state, word, _) => Blame((Processor)state, group, word)), old));
            }

            e[shadows.Depth] = depth - Shadows.FrameBytes;
        }, () => e.If(depth.IsNot(0), () => e.Call(Unwind, back)));
    }

    /// <summary>Whether the call still means to come back. A tail call has put its own caller's address in the link register by now.</summary>
    private Value IsLinked(ulong returnAddress) => IrBuilder.Build(link => program.Machine.Convention.Link(link, returnAddress)).Ops
        is [{ Kind: OpKind.Constant } link, { Kind: OpKind.Write } write] ? e[write.Register].Is((long)link.Immediate) : Value.True;

    private static ulong Blame(Processor processor, Register[] group, ulong packed)
    {
        var shift = group.Sum(register => register.Width);
        foreach (var register in group)
        {
            shift -= register.Width;
            processor.Checker!.Calls.RequireRestored(register, (packed >> shift) & Bits.Mask(register.Width));
        }

        return 0;
    }
}
