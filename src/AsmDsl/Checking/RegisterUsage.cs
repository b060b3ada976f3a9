using AsmDsl.Analysis;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>Finds which registers an image's code can write, so that a checked call need not save the others.</summary>
internal sealed class RegisterUsage(Image image)
{
    // Both searches give up beyond these sizes, and then everything is saved.
    private const int LongestLeaf = 64;
    private const int MostUnitsSearched = 4096;

    private readonly ImageDecoder decoder = new(image);

    /// <summary>Whether some IR writes one of some registers, or calls a service that might.</summary>
    public static bool MayChange(Op[] ops, HashSet<Register> kept) =>
        Array.Exists(ops, op => op.Kind == OpKind.Call || (op.Kind == OpKind.Write && kept.Contains(op.Register)));

    /// <summary>The first jump of the instruction at an address, if it has one.</summary>
    public Jump? JumpAt(ulong address) => Decode(address) is { } instruction ? JumpsOf(instruction.Lift()).FirstOrDefault() : null;

    /// <summary>Whether a routine is certain to call nothing and to write none of some registers.</summary>
    public bool IsLeafThatKeeps(ulong start, HashSet<Register> kept)
    {
        var seen = new HashSet<ulong>();
        var waiting = new Stack<ulong>([start]);
        while (waiting.TryPop(out var address))
        {
            if (!seen.Add(address))
            {
                continue;
            }

            if (seen.Count > LongestLeaf || !TryFollow(address, kept, waiting))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The registers that any instruction writes. Null if that cannot be told, or not quickly.</summary>
    public HashSet<Register>? RegistersWritten()
    {
        var machine = image.Machine;
        var unitCells = machine.Instructions.UnitCells;
        var segments = image.Segments.Where(segment => segment.Space == machine.CodeSpace && segment.Kind == SectionKind.Code).ToList();
        var units = segments.Sum(segment => (long)(segment.End - segment.Address) / unitCells);
        if (machine.ModifiesOwnCode || units is 0 or > MostUnitsSearched)
        {
            return null;
        }

        var written = new HashSet<Register>();
        foreach (var segment in segments)
        {
            for (var address = segment.Address; address < segment.End; address += (ulong)unitCells)
            {
                var ops = Decode(address)?.Lift().Ops ?? [];
                written.UnionWith(ops.Where(op => op.Kind == OpKind.Write).Select(op => op.Register));
            }
        }

        return written;
    }

    private static List<Jump> JumpsOf(IrBlock block) => Array.FindAll(block.Ops, op => op.Kind == OpKind.Jump)
        .Select(op => new Jump((Transfer)op.Target!, block.ConstantAt(op.A), op.IsGuarded))
        .ToList();

    /// <summary>Adds the places that an instruction leads to. False if it may change a kept register, or its way on is not plain.</summary>
    private bool TryFollow(ulong address, HashSet<Register> kept, Stack<ulong> waiting)
    {
        if (Decode(address) is not { } instruction)
        {
            return false;
        }

        var block = instruction.Lift();
        if (MayChange(block.Ops, kept))
        {
            return false;
        }

        // A slot that is harmless may be passed over, whichever ways it runs on.
        var jumps = JumpsOf(block);
        var next = instruction.NextAddress;
        var hasSlot = jumps.Exists(jump => jump.Transfer.IsDelayed) || Array.Exists(block.Ops, op => op.Kind == OpKind.Annul);
        if (hasSlot)
        {
            if (Decode(next) is not { } slot || !IsHarmless(slot.Lift().Ops, kept))
            {
                return false;
            }

            next = slot.NextAddress;
        }

        foreach (var jump in jumps.Where(jump => jump.Transfer.Kind != TransferKind.Return))
        {
            if (jump is not { Transfer.Kind: TransferKind.Branch, Target: { } target })
            {
                return false;
            }

            waiting.Push(target);
        }

        if (jumps.TrueForAll(jump => jump.IsConditional))
        {
            waiting.Push(next);
        }

        return true;
    }

    private static bool IsHarmless(Op[] ops, HashSet<Register> kept) =>
        !MayChange(ops, kept) && !Array.Exists(ops, op => op.Kind is OpKind.Jump or OpKind.Annul);

    private DecodedInstruction? Decode(ulong address) => decoder.Contains(address) ? decoder.Decode(address) : null;

    /// <summary>A jump, with its target if that is fixed.</summary>
    public sealed record Jump(Transfer Transfer, ulong? Target, bool IsConditional);
}
