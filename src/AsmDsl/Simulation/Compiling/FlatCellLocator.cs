using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Finds cells in their space's <see cref="FlatMemory"/>.</summary>
/// <remarks>
/// <para>
/// What is checked is always the machine's own address, an unsigned number of 32 bits. So no index leaves the table, and no access that
/// has passed leaves the reservation.
/// </para>
/// <para>
/// The host adds a small constant to a base for nothing, but does not wrap the sum at 32 bits. It is left to do so only where all usable
/// pages are further than that from the ends of the space, since a sum that had wrapped would then fail its check.
/// </para>
/// </remarks>
internal sealed class FlatCellLocator : ICellLocator
{
    private static readonly MethodInfo OriginOf = typeof(Processor).GetMethod(nameof(Processor.OriginOf))!;

    private readonly TreeEmitter trees;
    private readonly ILGenerator il;
    private readonly ImagePages pages;
    private readonly long margin;
    private readonly LocalBuilder origin;

    /// <summary>Writes the part of the prologue that gets the origin from the processor.</summary>
    public FlatCellLocator(TreeEmitter trees, ImagePages pages)
    {
        this.trees = trees;
        this.pages = pages;
        il = trees.IL;
        margin = (long)pages.MeasureMargin();
        origin = il.DeclareLocal(typeof(nint));
        il.Emit(Ldarg_1);
        il.Emit(Ldc_I4, pages.Space.Index);
        il.Emit(Call, OriginOf);
        il.Emit(Stloc, origin);
    }

    public Action Locate(CellAccess access, Label miss, KnownMemory found)
    {
        var address = access.Address;
        if (access.Relative is { } relative && Math.Abs(relative.Offset) < margin)
        {
            var start = trees.Keep(access.Base!.Resize(32));
            CheckRelative(access, relative, miss, found);
            return () => PushFromOrigin(start, relative.Offset);
        }

        var range = address.IsConstant ? pages.ReadableRangeAround(address.Bits) : access.Node.LikelyRangeIn(access.Space);
        if (range is not null && !access.IsStore)
        {
            CheckAlignment(access, miss);
            CheckRange(address, access.Cells, range, miss);
        }
        else if (!access.IsInFixedPage(pages))
        {
            CheckTable(access, miss);
        }
        else if (found.Pages.Add(new PageUse(access.Space, pages.StartOf(address.Bits), access.IsStore)))
        {
            CheckRights(PageOf(address), access.IsStore, miss);
        }

        return () => PushFromOrigin(address, 0);
    }

    private static ValueTree PageOf(ValueTree address) => address.With(OpKind.ShiftRight, FlatMemory.PageShift);

    /// <summary>Checks an access together with its neighbours, unless that has been done.</summary>
    private void CheckRelative(CellAccess access, RelativeAccess relative, Label miss, KnownMemory found)
    {
        if (found.Spans.Find(known => known.Covers(relative)) is { } cover)
        {
            if (!cover.Aligns(relative))
            {
                CheckAlignment(access, miss);
            }

            return;
        }

        var span = AccessSpan.From(access.Node, relative);
        var cells = span.Last - span.First + 1;
        var first = access.Base!.With(OpKind.Add, (ulong)span.First);
        found.Spans.Add(span);
        if (!span.IsWritable && access.Node.LikelyRangeIn(access.Space) is { } range)
        {
            CheckAlignment(access, miss);
            CheckRange(first, cells, range, miss);
        }
        else if (cells == access.Cells)
        {
            CheckTable(access with { IsStore = span.IsWritable }, miss);
        }
        else
        {
            CheckAlignment(access, miss);
            CheckRights(PageOf(first), span.IsWritable, miss);
            CheckRights(PageOf(first.With(OpKind.Add, (ulong)cells - 1)), span.IsWritable, miss);
        }
    }

    /// <summary>Compares an address with constants, which costs the host about a third as much as a look at the table.</summary>
    private void CheckRange(ValueTree first, int cells, AddressRange range, Label miss)
    {
        var offset = first.With(OpKind.Subtract, range.Start);
        trees.Branch(offset.Compare(OpKind.LessUnsigned, range.End - range.Start - (ulong)cells + 1), sense: false, miss);
    }

    private void CheckAlignment(CellAccess access, Label miss)
    {
        var lowBits = access.Address.With(OpKind.And, access.Space.AlignmentMask(access.Cells));
        trees.Branch(lowBits.Compare(OpKind.Equal, 0), sense: false, miss);
    }

    private void CheckTable(CellAccess access, Label miss)
    {
        var address = access.Address;
        var lastCell = (ulong)access.Cells - 1;
        var isAligned = access.Space.AlignmentMask(access.Cells) == lastCell || access.Node.IsOptimistic;
        if (BitOperations.IsPow2(access.Cells) && isAligned)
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
        CheckAlignment(access, miss);
        CheckRights(PageOf(address), access.IsStore, miss);
        CheckRights(PageOf(address.Resize(64).With(OpKind.Add, lastCell)), access.IsStore, miss);
    }

    private void CheckRights(ValueTree index, bool isStore, Label miss)
    {
        PushFromOrigin(index, -FlatMemory.TableBytes);
        il.Emit(Ldind_U1);
        il.Emit(Ldc_I4, (int)(isStore ? PageRights.ReadWrite : PageRights.None));
        il.Emit(isStore ? Bne_Un : Beq, miss);
    }

    private void PushFromOrigin(ValueTree index, int offset)
    {
        il.Emit(Ldloc, origin);
        trees.Push(index);
        il.Emit(Conv_U);
        il.Emit(Add);
        il.Emit(Ldc_I4, offset);
        il.Emit(Add);
    }
}
