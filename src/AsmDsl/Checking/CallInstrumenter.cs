using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>Adds the IR that saves the preserved registers at a call, and compares them at its return.</summary>
/// <remarks>
/// A delay slot may still change them, so a delayed call or return only sets <see cref="ShadowLayout.PendingTransfer"/>, and the work is
/// done at the end of its slot. A call of a leaf that cannot change them saves nothing but <see cref="ShadowLayout.LeafReturn"/>.
/// </remarks>
internal sealed class CallInstrumenter
{
    private const int WordBytes = FrameLayout.WordBytes;

    private static readonly Service DropFrames = CheckService.Create(
        "drop frames that never returned", CheckKind.DropFrames, (checker, target, _) => checker.Calls.DropFramesTo(target));

    private readonly Image image;
    private readonly ShadowLayout shadows;
    private readonly DecodedInstruction instruction;
    private readonly IrBuilder e;
    private readonly RegisterUsage usage;

    // Where there is no delay slot, a call saves the registers as they were before it pushed or linked.
    private readonly Value[] wordsBefore;

    private CallInstrumenter(Image image, ShadowLayout shadows, DecodedInstruction instruction, IrBuilder e)
    {
        this.image = image;
        this.shadows = shadows;
        this.instruction = instruction;
        this.e = e;
        usage = new RegisterUsage(image);
        wordsBefore = instruction.Instructions.HasDelaySlots ? [] : shadows.Frame.Pack(e);
    }

    /// <summary>Starts before the instruction's own IR. Null where the convention binds only the routines that a test calls.</summary>
    public static CallInstrumenter? Start(Image image, ShadowLayout shadows, DecodedInstruction instruction, IrBuilder e) =>
        image.Machine.Convention.IsBinding && shadows.Preserved.Length > 0 ? new CallInstrumenter(image, shadows, instruction, e) : null;

    /// <summary>Finishes after the instruction's own IR, given the new value of each of its operations.</summary>
    public void Finish(Op[] ops, Value[] values)
    {
        if (instruction.Instructions.HasDelaySlots)
        {
            FinishPendingTransfer();
        }

        foreach (var op in ops)
        {
            if (op is { Kind: OpKind.Jump, Target: Transfer { Kind: not TransferKind.Branch } transfer })
            {
                e.If(op.IsGuarded ? values[op.Guard] : Value.True, () => StartTransfer(transfer, values[op.A]));
            }
        }
    }

    /// <summary>If this instruction may be in the slot of a call or return, does that jump's work.</summary>
    private void FinishPendingTransfer()
    {
        var previous = instruction.Address - (ulong)instruction.Instructions.UnitCells;
        if (usage.JumpAt(previous) is { Transfer.Kind: not TransferKind.Branch } jump)
        {
            var pending = e[shadows.PendingTransfer];
            e.If(pending.IsNot(0), () => FinishTransfer(jump.Transfer, jump.Target, pending - 1, shadows.Frame.Pack(e)));
            e[shadows.PendingTransfer] = 0;
        }
    }

    private void StartTransfer(Transfer transfer, Value target)
    {
        var isCall = transfer.Kind == TransferKind.Call;
        ulong? fixedTarget = target.IsConstant ? target.Constant : null;
        if (isCall && fixedTarget is { } routine && IsAddressThunk(routine))
        {
            return;
        }

        var returnAddress = isCall ? Value.Of(transfer.ReturnAddress, 64) : target.Resize(64);
        if (transfer.IsDelayed)
        {
            e[shadows.PendingTransfer] = returnAddress + 1;
        }
        else
        {
            FinishTransfer(transfer, fixedTarget, returnAddress, wordsBefore);
        }
    }

    /// <summary>Whether a routine starts with its return, and is one that the convention lets write any register.</summary>
    private bool IsAddressThunk(ulong routine) => usage.JumpAt(routine) is { Transfer.Kind: TransferKind.Return }
        && image.LabelBefore(image.Machine.CodeSpace, routine) is { } label
        && image.Machine.Convention.IsAddressThunk(label.Name);

    private void FinishTransfer(Transfer transfer, ulong? fixedTarget, Value returnAddress, Value[] words)
    {
        if (transfer.Kind == TransferKind.Return)
        {
            e.If(e[shadows.LeafReturn].IsNot(returnAddress + 1), () => CheckReturn(returnAddress));
        }
        else if (fixedTarget is { } routine && usage.IsLeafThatKeeps(routine, shadows.PreservedParts))
        {
            e[shadows.LeafReturn] = returnAddress + 1;
        }
        else
        {
            e.If(IsStillLinked(transfer.ReturnAddress), () => PushFrame(returnAddress, words));
        }
    }

    /// <summary>Whether the call still means to come back. A tail call has put its own caller's address in the link by now.</summary>
    private Value IsStillLinked(ulong returnAddress)
    {
        var link = IrBuilder.Build(builder => image.Machine.Convention.Link(builder, returnAddress)).Ops;
        return link is [{ Kind: OpKind.Constant } value, { Kind: OpKind.Write } write]
            ? e[write.Register].Is((long)value.Immediate)
            : Value.True;
    }

    private void PushFrame(Value returnAddress, Value[] words)
    {
        var frame = e[shadows.FrameTop] + shadows.Frame.Bytes;
        e[shadows.FrameTop] = frame;
        e.Store(shadows.Frames, frame, returnAddress);
        for (var i = 0; i < words.Length; i++)
        {
            e.Store(shadows.Frames, frame + FrameLayout.OffsetOf(i), words[i]);
        }
    }

    private void CheckReturn(Value returnAddress)
    {
        // A return that restores nothing may well be a leaf's, whose compiled code can then do without the comparison.
        if (!RegisterUsage.MayChange(instruction.Lift().Ops, shadows.PreservedParts))
        {
            e.Call(Speculation.Rare);
        }

        var frame = e[shadows.FrameTop];
        var words = shadows.Frame.Pack(e);
        e.If(
            e.Load(shadows.Frames, frame, WordBytes).Is(returnAddress),
            then: () => PopFrame(frame, words),
            otherwise: () => e.If(frame.IsNot(0), () => e.Call(DropFrames, returnAddress)));
    }

    private void PopFrame(Value frame, Value[] words)
    {
        foreach (var (i, group) in shadows.Frame.Groups.Index())
        {
            var saved = e.Load(shadows.Frames, frame + FrameLayout.OffsetOf(i), WordBytes);
            var blame = CheckService.Create("check a return", CheckKind.Fault, (checker, word, _) =>
                checker.Calls.RequireRestored(group, word));
            e.If(saved.IsNot(words[i]), () => e.Call(blame, saved));
        }

        e[shadows.FrameTop] = frame - shadows.Frame.Bytes;
    }
}
