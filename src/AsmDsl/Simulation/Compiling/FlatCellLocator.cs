using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Finds cells in their space's <see cref="FlatMemory"/>.</summary>
/// <remarks>An address is an unsigned number of 32 bits here, so neither it nor an index made from it can leave the reservation.</remarks>
internal sealed class FlatCellLocator : ICellLocator
{
    private static readonly MethodInfo OriginOf = typeof(Processor).GetMethod(nameof(Processor.OriginOf))!;

    private readonly TreeEmitter trees;
    private readonly ILGenerator il;
    private readonly ImagePages pages;
    private readonly LocalBuilder origin;

    /// <summary>Writes the part of the prologue that gets the origin from the processor.</summary>
    public FlatCellLocator(TreeEmitter trees, ImagePages pages)
    {
        this.trees = trees;
        this.pages = pages;
        il = trees.IL;
        origin = il.DeclareLocal(typeof(nint));
        il.Emit(Ldarg_1);
        il.Emit(Ldc_I4, pages.Space.Index);
        il.Emit(Call, OriginOf);
        il.Emit(Stloc, origin);
    }

    public Action Locate(CellAccess access, Label miss, HashSet<PageUse> found)
    {
        var address = access.Address;
        if (!access.IsInFixedPage(pages))
        {
            Check(access, miss);
        }
        else if (found.Add(new PageUse(access.Space, pages.StartOf(address.Bits), access.IsStore)))
        {
            CheckRights(address.With(OpKind.ShiftRight, FlatMemory.PageShift), access.IsStore, miss);
        }

        return () => PushFromOrigin(address);
    }

    private void Check(CellAccess access, Label miss)
    {
        var address = access.Address;
        var lastCell = (ulong)access.Cells - 1;
        var alignment = access.Space.AlignmentMask(access.Cells);
        if (BitOperations.IsPow2(access.Cells) && (alignment == lastCell || access.IsLikelyAligned))
        {
            // An access that is aligned to its own size cannot cross a page. Any other gets an index whose entry is zero.
            var lowBits = ulong.Log2((ulong)access.Cells);
            var rotated = lowBits == 0
                ? address
                : ValueTree.Of(OpKind.Or, 32, address.With(OpKind.ShiftRight, lowBits), address.With(OpKind.ShiftLeft, 32 - lowBits));
            CheckRights(rotated.With(OpKind.ShiftRight, FlatMemory.PageShift - lowBits), access.IsStore, miss);
            return;
        }

        // The last cell's address is not wrapped, so an access that runs past the end of the space finds no page.
        trees.Branch(address.With(OpKind.And, alignment).Compare(OpKind.Equal, 0), sense: false, miss);
        CheckRights(address.With(OpKind.ShiftRight, FlatMemory.PageShift), access.IsStore, miss);
        CheckRights(address.Resize(64).With(OpKind.Add, lastCell).With(OpKind.ShiftRight, FlatMemory.PageShift), access.IsStore, miss);
    }

    private void CheckRights(ValueTree index, bool isStore, Label miss)
    {
        PushFromOrigin(index);
        il.Emit(Ldc_I4, -FlatMemory.TableBytes);
        il.Emit(Add);
        il.Emit(Ldind_U1);
        il.Emit(Ldc_I4, (int)(isStore ? PageRights.ReadWrite : PageRights.None));
        il.Emit(isStore ? Bne_Un : Beq, miss);
    }

    private void PushFromOrigin(ValueTree offset)
    {
        il.Emit(Ldloc, origin);
        trees.Push(offset);
        il.Emit(Conv_U);
        il.Emit(Add);
    }
}
