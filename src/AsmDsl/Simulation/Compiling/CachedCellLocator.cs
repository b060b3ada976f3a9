using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Finds cells through their space's cache of pages.</summary>
internal sealed class CachedCellLocator : ICellLocator
{
    private static readonly Type ByteReference = typeof(byte).MakeByRefType();
    private static readonly MethodInfo OpenCache = typeof(Processor).GetMethod(nameof(Processor.OpenCache))!;
    private static readonly MethodInfo FirstByte = typeof(CachedCellLocator).GetMethod(nameof(StartOf))!;

    private readonly TreeEmitter trees;
    private readonly ILGenerator il;
    private readonly ImagePages pages;
    private readonly int maskSlot;
    private readonly LocalBuilder cache;
    private readonly Dictionary<PageUse, LocalBuilder> pageLocals = [];

    /// <summary>Writes the part of the prologue that gets the cache from the processor.</summary>
    public CachedCellLocator(TreeEmitter trees, ImagePages pages, int maskSlot)
    {
        this.trees = trees;
        this.pages = pages;
        this.maskSlot = maskSlot;
        il = trees.IL;
        cache = il.DeclareLocal(ByteReference);
        il.Emit(Ldarg_1);
        il.Emit(Ldc_I4, pages.Space.Index);
        il.Emit(Call, OpenCache);
        il.Emit(Stloc, cache);
    }

    public static ref byte StartOf(byte[] page) => ref MemoryMarshal.GetArrayDataReference(page);

    public Action Locate(CellAccess access, Label miss, KnownMemory found)
    {
        var cellsAt = trees.Temporary(ByteReference);
        if (access.IsInFixedPage(pages))
        {
            PushFixedPage(access, cellsAt, miss, found);
        }
        else
        {
            PushPage(access, cellsAt, miss);
        }

        trees.Push(access.Address.With(OpKind.And, pages.OffsetMask));
        il.Emit(Conv_U);
        il.Emit(Ldc_I4, access.Space.CellBytes);
        il.Emit(Mul);
        il.Emit(Add);
        il.Emit(Stloc, cellsAt);
        return () => il.Emit(Ldloc, cellsAt);
    }

    /// <summary>A value that equals the tag of the access's page only if the access is aligned and ends in that page.</summary>
    private ValueTree TagOf(CellAccess access)
    {
        var address = access.Address;
        var lastCell = (ulong)access.Cells - 1;
        var alignment = access.Space.AlignmentMask(access.Cells);
        if (alignment == lastCell)
        {
            // An access that is aligned to its own size cannot cross a page.
            return address.With(OpKind.And, ~pages.OffsetMask | alignment);
        }

        var lastPage = address.With(OpKind.Add, lastCell).With(OpKind.And, ~pages.OffsetMask);
        return ValueTree.Of(OpKind.Or, address.Width, lastPage, address.With(OpKind.And, alignment));
    }

    /// <summary>Like <see cref="PushPage"/> for a constant address, whose page is then kept in a local for the rest of the path.</summary>
    private void PushFixedPage(CellAccess access, LocalBuilder entry, Label miss, KnownMemory found)
    {
        var use = new PageUse(access.Space, pages.StartOf(access.Address.Bits), access.IsStore);
        if (!pageLocals.TryGetValue(use, out var page))
        {
            page = il.DeclareLocal(ByteReference);
            pageLocals[use] = page;
        }

        if (found.Pages.Add(use))
        {
            PushPage(access, entry, miss);
            il.Emit(Stloc, page);
        }

        il.Emit(Ldloc, page);
    }

    /// <summary>Pushes a reference to the first byte of an access's page. <paramref name="entry"/> is a local to work in.</summary>
    private void PushPage(CellAccess access, LocalBuilder entry, Label miss)
    {
        // entry = cache + (page number * entry size & mask), with one shift.
        var shift = pages.PageShift - BitOperations.Log2(PageCacheEntry.Size);
        il.Emit(Ldloc, cache);
        trees.PushAs(access.Address.With(OpKind.ShiftRight, (ulong)shift), isLong: false);
        trees.PushSlot(maskSlot, 32);
        il.Emit(And);
        il.Emit(Conv_U);
        il.Emit(Add);
        il.Emit(Stloc, entry);

        trees.Push(TagOf(access));
        il.Emit(Ldloc, entry);
        il.Emit(Ldc_I4, access.IsStore ? PageCacheEntry.WriteTagOffset : PageCacheEntry.ReadTagOffset);
        il.Emit(Add);
        il.Emit(access.Address.IsLong ? Ldind_I8 : Ldind_I4);
        il.Emit(Bne_Un, miss);

        il.Emit(Ldloc, entry);
        il.Emit(Ldind_Ref);
        il.Emit(Call, FirstByte);
    }
}
