using AsmDsl.Analysis;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Checking;

/// <summary>Answers questions about an image's code as it was assembled.</summary>
internal sealed class ImageCode(Image image, InstructionSet set)
{
    private const int LongestLeaf = 64, MostUnitsSearched = 4096;

    private readonly ImageDecoder decoder = new(image);

    /// <summary>Whether some IR writes one of some registers, or calls a service that might.</summary>
    public static bool MayChange(Op[] ops, HashSet<Register> kept) =>
        Array.Exists(ops, op => op.Kind == OpKind.Call || (op.Kind == OpKind.Write && kept.Contains(op.Register)));

    /// <summary>The jump that the instruction at an address makes, if any.</summary>
    public Jump? JumpAt(ulong address) => Decode(address) is { } instruction ? JumpsOf(instruction.Lift()).FirstOrDefault() : null;

    /// <summary>Whether a routine is certain to call nothing and to write none of some registers.</summary>
    public bool IsLeafThatKeeps(ulong start, HashSet<Register> kept)
    {
        var (seen, waiting) = (new HashSet<ulong>(), new Stack<ulong>([start]));
        while (waiting.TryPop(out var address))
        {
            if (seen.Add(address) && (seen.Count > LongestLeaf || !TryFollow(address, kept, waiting)))
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>The registers that any instruction writes. Null if that cannot be told, or not quickly.</summary>
    public HashSet<Register>? RegistersWritten()
    {
        var (written, unit) = (new HashSet<Register>(), (ulong)set.UnitCells);
        var segments = image.Segments.Where(segment => segment.Space == set.Space && segment.Kind == SectionKind.Code).ToList();
        if (image.Machine.ModifiesOwnCode || segments.Sum(segment => (long)((segment.End - segment.Address) / unit)) is 0 or > MostUnitsSearched)
        {
            return null;
        }

        foreach (var segment in segments)
        {
            for (var address = segment.Address; address < segment.End; address += unit)
            {
                written.UnionWith((Decode(address)?.Lift().Ops ?? []).Where(op => op.Kind == OpKind.Write).Select(op => op.Register));
            }
        }

        return written;
    }

    private static List<Jump> JumpsOf(IrBlock block) =>
        [.. block.Ops.Where(op => op.Kind == OpKind.Jump).Select(op => new Jump((Transfer)op.Target!, block.ConstantAt(op.A), op.IsGuarded))];

    /// <summary>Adds the places that an instruction can lead to. False if it may change a kept register, or its way on is not plain.</summary>
    private bool TryFollow(ulong address, HashSet<Register> kept, Stack<ulong> waiting)
    {
        if (Decode(address) is not { } instruction || (instruction.Lift() is var block && MayChange(block.Ops, kept)))
        {
            return false;
        }

        var (jumps, next) = (JumpsOf(block), instruction.NextAddress);
        if (jumps.Exists(jump => jump.Transfer.IsDelayed) || Array.Exists(block.Ops, op => op.Kind == OpKind.Annul))
        {
            if (Decode(next) is not { } slot || (slot.Lift().Ops is var slotOps && MayChange(slotOps, kept))
                || Array.Exists(slotOps, op => op.Kind is OpKind.Jump or OpKind.Annul))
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

    private DecodedInstruction? Decode(ulong address) => decoder.Contains(address) ? decoder.Decode(address) : null;

    /// <summary>A jump, with its target if that is fixed.</summary>
    public sealed record Jump(Transfer Transfer, ulong? Target, bool IsConditional);
}
