using System.Buffers.Binary;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using AsmDsl.Devices;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL for loads and stores, which go straight to a cached page. Any miss is left to the interpreter.</summary>
internal sealed class MemoryEmitter(TreeEmitter trees, StateEmitter state, SharedProgram program, CodeFootprint footprint)
{
    public static readonly Type ByteReference = typeof(byte).MakeByRefType();

    private static readonly MethodInfo OpenCache = typeof(Processor).GetMethod(nameof(Processor.OpenCache))!;
    private static readonly MethodInfo FindSteadyRegister = typeof(Processor).GetMethod(nameof(Processor.FindSteadyRegister))!;
    private static readonly MethodInfo FirstByte = typeof(MemoryEmitter).GetMethod(nameof(StartOf))!;

    private readonly ILGenerator il = trees.IL;
    private readonly LocalBuilder?[] caches = new LocalBuilder?[program.Spaces.Length];
    private readonly Dictionary<PageUse, LocalBuilder> pageLocals = [];

    public static ref byte StartOf(byte[] page) => ref MemoryMarshal.GetArrayDataReference(page);

    /// <summary>Has the processor give the page cache of each space that some nodes use.</summary>
    public void FindCaches(IEnumerable<Node> nodes)
    {
        foreach (var node in nodes)
        {
            foreach (var op in node.Ops)
            {
                if (op.Kind is OpKind.Load or OpKind.Store && caches[op.Space.Index] is null)
                {
                    FindCache(op.Space);
                }
            }
        }
    }

    /// <summary>Finds the cells of an access.</summary>
    /// <param name="access">The access.</param>
    /// <param name="cellsAt">The local in which to leave a reference to them.</param>
    /// <param name="miss">Where to go if they are not in a cached page.</param>
    /// <param name="found">The fixed pages that this path has found already, and need no second search.</param>
    public void Locate(CellAccess access, LocalBuilder cellsAt, Label miss, HashSet<PageUse> found)
    {
        var space = access.Space;
        var pages = program.Spaces[space.Index];
        var wrapped = access.Address.Resize(Math.Min(access.Address.Width, space.AddressBits));
        var address = trees.Keep(wrapped.Resize(space.AddressBits > 32 ? 64 : 32));
        access = access with { Address = address };
        if (access.IsStore && pages == program.Code)
        {
            CheckOwnCode(address, access.Cells, miss);
        }

        var isFixedAndAligned = address.IsConstant && (address.Bits & space.AlignmentMask(access.Cells)) == 0;
        if (isFixedAndAligned && pages.FitsInPage(address.Bits, access.Cells))
        {
            PushFixedPage(access, cellsAt, miss, found);
        }
        else
        {
            PushPage(access, cellsAt, miss);
        }

        trees.Push(address.With(OpKind.And, pages.OffsetMask));
        il.Emit(Conv_U);
        il.Emit(Ldc_I4, space.CellBytes);
        il.Emit(Mul);
        il.Emit(Add);
        il.Emit(Stloc, cellsAt);
    }

    /// <summary>Pushes the value of some cells.</summary>
    public void Load(MemorySpace space, int cells, LocalBuilder cellsAt)
    {
        var isLong = space.WidthOf(cells) > 32;
        foreach (var piece in PiecesOf(space, cells))
        {
            PushAt(cellsAt, piece.Offset);
            il.Emit(piece.Bytes switch { 1 => Ldind_U1, 2 => Ldind_U2, 4 => Ldind_I4, _ => Ldind_I8 });
            Reorder(space, piece.Bytes);
            if (isLong && piece.Bytes < 8)
            {
                il.Emit(Conv_U8);
            }

            il.Emit(Ldc_I4, piece.Shift);
            il.Emit(Shl);
            if (piece.Offset > 0)
            {
                il.Emit(Or);
            }
        }
    }

    /// <summary>Pushes the value of a device's steady register, or else of the memory at that address.</summary>
    public void Poll(CellAccess access, LocalBuilder cellsAt, Label miss)
    {
        var address = trees.Keep(access.Address.Resize(Math.Min(access.Address.Width, access.Space.AddressBits)).Resize(32));
        var value = il.DeclareLocal(typeof(long));
        var done = il.DefineLabel();
        il.Emit(Ldarg_1);
        trees.Push(address);
        il.Emit(Ldc_I4, SteadyRegisters.KindOf(access.Space, access.Cells));
        il.Emit(Call, FindSteadyRegister);
        il.Emit(Stloc, value);

        il.Emit(Ldloc, value);
        il.Emit(Ldc_I8, SteadyRegisters.Missing);
        il.Emit(Bne_Un, done);
        Locate(access with { Address = address }, cellsAt, miss, found: []);
        Load(access.Space, access.Cells, cellsAt);
        il.Emit(Conv_U8);
        il.Emit(Stloc, value);

        il.MarkLabel(done);
        il.Emit(Ldloc, value);
        il.Emit(Conv_U4);
    }

    public void Store(MemorySpace space, int cells, LocalBuilder cellsAt, ValueTree value)
    {
        foreach (var piece in PiecesOf(space, cells))
        {
            PushAt(cellsAt, piece.Offset);
            trees.PushAs(value.With(OpKind.ShiftRight, (ulong)piece.Shift), isLong: piece.Bytes == 8);
            Reorder(space, piece.Bytes);
            il.Emit(piece.Bytes switch { 1 => Stind_I1, 2 => Stind_I2, 4 => Stind_I4, _ => Stind_I8 });
        }
    }

    /// <summary>Cuts an access into what single instructions of the host can move. A cell wider than a byte is one piece.</summary>
    private static IEnumerable<Piece> PiecesOf(MemorySpace space, int cells)
    {
        var total = cells * space.CellBytes;
        var offset = 0;
        while (offset < total)
        {
            var bytes = space.CellBytes > 1 ? space.CellBytes : 1 << BitOperations.Log2((uint)(total - offset));
            var bytesBelow = space.IsBigEndian ? total - offset - bytes : offset;
            yield return new Piece(offset, bytes, Shift: 8 * bytesBelow);
            offset += bytes;
        }
    }

    /// <summary>A value that equals the tag of the access's page only if the access is aligned and ends in that page.</summary>
    private static ValueTree TagOf(CellAccess access, ImagePages pages)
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

    private void FindCache(MemorySpace space)
    {
        var cache = il.DeclareLocal(ByteReference);
        il.Emit(Ldarg_1);
        il.Emit(Ldc_I4, space.Index);
        il.Emit(Call, OpenCache);
        il.Emit(Stloc, cache);
        caches[space.Index] = cache;
    }

    /// <summary>Like <see cref="PushPage"/> for a constant address, whose page is then kept in a local for the rest of the path.</summary>
    private void PushFixedPage(CellAccess access, LocalBuilder entry, Label miss, HashSet<PageUse> found)
    {
        var use = new PageUse(access.Space, program.Spaces[access.Space.Index].StartOf(access.Address.Bits), access.IsStore);
        if (!pageLocals.TryGetValue(use, out var page))
        {
            page = il.DeclareLocal(ByteReference);
            pageLocals[use] = page;
        }

        if (found.Add(use))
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
        var pages = program.Spaces[access.Space.Index];
        var shift = pages.PageShift - BitOperations.Log2(PageCacheEntry.Size);
        il.Emit(Ldloc, caches[access.Space.Index]!);
        trees.PushAs(access.Address.With(OpKind.ShiftRight, (ulong)shift), isLong: false);
        state.PushSlot(program.Handover.CacheMask(access.Space.Index), 32);
        il.Emit(And);
        il.Emit(Conv_U);
        il.Emit(Add);
        il.Emit(Stloc, entry);

        trees.Push(TagOf(access, pages));
        PushAt(entry, access.IsStore ? PageCacheEntry.WriteTagOffset : PageCacheEntry.ReadTagOffset);
        il.Emit(access.Address.IsLong ? Ldind_I8 : Ldind_I4);
        il.Emit(Bne_Un, miss);

        il.Emit(Ldloc, entry);
        il.Emit(Ldind_Ref);
        il.Emit(Call, FirstByte);
    }

    /// <summary>Swaps the bytes on top of the stack between the host's order and the machine's.</summary>
    private void Reorder(MemorySpace space, int bytes)
    {
        if (space is { IsBigEndian: true, CellBytes: 1 } && bytes > 1)
        {
            var type = bytes switch { 2 => typeof(ushort), 4 => typeof(uint), _ => typeof(ulong) };
            il.Emit(Call, typeof(BinaryPrimitives).GetMethod(nameof(BinaryPrimitives.ReverseEndianness), [type])!);
        }
    }

    private void PushAt(LocalBuilder reference, int offset)
    {
        il.Emit(Ldloc, reference);
        il.Emit(Ldc_I4, offset);
        il.Emit(Add);
    }

    /// <summary>A store that would change the very code that is running is a miss too.</summary>
    private void CheckOwnCode(ValueTree address, int cells, Label miss)
    {
        if (footprint.StoreMap is not { } map)
        {
            return;
        }

        var index = trees.Keep(address.With(OpKind.Subtract, footprint.StoreMapStart));
        var bit = 1 << (cells - 1);
        if (index.IsConstant)
        {
            if (index.Bits < (ulong)map.Length && (map[index.Bits] & bit) != 0)
            {
                il.Emit(Br, miss);
            }

            return;
        }

        trees.When(index.Compare(OpKind.LessUnsigned, (ulong)map.Length), () =>
        {
            il.Emit(Ldc_I8, (long)Marshal.UnsafeAddrOfPinnedArrayElement(map, 0));
            trees.PushAs(index, isLong: true);
            il.Emit(Add);
            il.Emit(Conv_U);
            il.Emit(Ldind_U1);
            il.Emit(Ldc_I4, bit);
            il.Emit(And);
            il.Emit(Brtrue, miss);
        });
    }

    /// <summary>Some bytes of an access: where they start, how many they are, and the bits of the value below them.</summary>
    private sealed record Piece(int Offset, int Bytes, int Shift);
}
