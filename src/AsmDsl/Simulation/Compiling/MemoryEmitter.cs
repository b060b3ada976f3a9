using System.Buffers.Binary;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL for loads and stores, which go straight to a cached page. A miss of any kind is left to the interpreter.</summary>
internal sealed class MemoryEmitter(TermEmitter terms, StateEmitter state, SharedProgram program, CodeFootprint footprint)
{
    private static readonly MethodInfo FirstByte = typeof(MemoryEmitter).GetMethod(nameof(StartOf))!;

    private readonly ILGenerator il = terms.IL;
    private readonly LocalBuilder?[] caches = new LocalBuilder?[program.Spaces.Length];
    private readonly Dictionary<PageUse, LocalBuilder> pageLocals = [];

    public static ref byte StartOf(byte[] page) => ref MemoryMarshal.GetArrayDataReference(page);

    /// <summary>Finds the page cache of each space that the code uses. The machine is the code's second argument.</summary>
    public void FindCaches(IEnumerable<Node> nodes)
    {
        foreach (var node in nodes)
        {
            foreach (var op in node.Ops)
            {
                if (op.Kind is OpKind.Load or OpKind.Store && caches[op.Space.Index] is null)
                {
                    il.Emit(Ldarg_1);
                    il.Emit(Ldc_I4, op.Space.Index);
                    il.Emit(Call, typeof(Processor).GetMethod(nameof(Processor.OpenCache))!);
                    il.Emit(Stloc, caches[op.Space.Index] = il.DeclareLocal(typeof(byte).MakeByRefType()));
                }
            }
        }
    }

    /// <summary>Leaves a reference to some cells in a local, or goes to <paramref name="miss"/>. A page in <paramref name="found"/> needs no second search.</summary>
    public void Locate(MemorySpace space, Term address, int cells, bool isStore, LocalBuilder cellsAt, Label miss, HashSet<PageUse> found)
    {
        var pages = program.Spaces[space.Index];
        var width = space.AddressBits > 32 ? 64 : 32;
        address = terms.Keep(Term.Of(OpKind.Resize, width, Term.Of(OpKind.Resize, Math.Min(address.Width, space.AddressBits), address)));
        if (isStore && pages == program.Code)
        {
            CheckOwnCode(address, cells, miss);
        }

        if (address.IsConstant && (address.Bits & space.AlignmentMask(cells)) == 0 && (address.Bits & pages.OffsetMask) + (ulong)cells - 1 <= pages.OffsetMask)
        {
            var use = new PageUse(space, address.Bits & ~pages.OffsetMask, isStore);
            var page = pageLocals.GetValueOrDefault(use) ?? (pageLocals[use] = il.DeclareLocal(typeof(byte).MakeByRefType()));
            if (found.Add(use))
            {
                PushPage(space, address, cells, isStore, cellsAt, miss);
                il.Emit(Stloc, page);
            }

            il.Emit(Ldloc, page);
        }
        else
        {
            PushPage(space, address, cells, isStore, cellsAt, miss);
        }

        terms.Push(Apply(OpKind.And, address, pages.OffsetMask));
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
        for (int offset = 0, total = cells * space.CellBytes, bytes; offset < total; offset += bytes)
        {
            bytes = PieceSize(space, total - offset);
            PushAt(cellsAt, offset);
            il.Emit(bytes switch { 1 => Ldind_U1, 2 => Ldind_U2, 4 => Ldind_I4, _ => Ldind_I8 });
            Reorder(space, bytes);
            il.Emit(isLong && bytes < 8 ? Conv_U8 : Nop);
            il.Emit(Ldc_I4, ShiftOf(space, total, offset, bytes));
            il.Emit(Shl);
            il.Emit(offset > 0 ? Or : Nop);
        }
    }

    public void Store(MemorySpace space, int cells, LocalBuilder cellsAt, Term value)
    {
        for (int offset = 0, total = cells * space.CellBytes, bytes; offset < total; offset += bytes)
        {
            bytes = PieceSize(space, total - offset);
            PushAt(cellsAt, offset);
            terms.PushAs(Apply(OpKind.ShiftRight, value, (ulong)ShiftOf(space, total, offset, bytes)), isLong: bytes == 8);
            Reorder(space, bytes);
            il.Emit(bytes switch { 1 => Stind_I1, 2 => Stind_I2, 4 => Stind_I4, _ => Stind_I8 });
        }
    }

    private static Term Apply(OpKind kind, Term value, ulong constant) => Term.Of(kind, value.Width, value, Term.Constant(constant, value.Width));

    /// <summary>The most bytes that one instruction of the host can move. Cells wider than a byte are stored in the host's order.</summary>
    private static int PieceSize(MemorySpace space, int remaining) => space.CellBytes > 1 ? space.CellBytes : 1 << BitOperations.Log2((uint)remaining);

    private static int ShiftOf(MemorySpace space, int total, int offset, int bytes) => 8 * (space.IsBigEndian ? total - offset - bytes : offset);

    private void PushPage(MemorySpace space, Term address, int cells, bool isStore, LocalBuilder entry, Label miss)
    {
        var (pages, width) = (program.Spaces[space.Index], address.Width);
        il.Emit(Ldloc, caches[space.Index]!);
        terms.PushAs(Apply(OpKind.ShiftRight, address, (ulong)(pages.PageShift - BitOperations.Log2(PageCacheEntry.Size))), isLong: false);
        state.PushSlot(program.Scratch.CacheMask(space.Index), 32);
        il.Emit(And);
        il.Emit(Conv_U);
        il.Emit(Add);
        il.Emit(Stloc, entry);

        // The tag matches only if the access is aligned and ends in the page.
        var alignment = space.AlignmentMask(cells);
        terms.Push(alignment == (ulong)cells - 1
            ? Apply(OpKind.And, address, ~pages.OffsetMask | alignment)
            : Term.Of(OpKind.Or, width, Apply(OpKind.And, Apply(OpKind.Add, address, (ulong)cells - 1), ~pages.OffsetMask), Apply(OpKind.And, address, alignment)));
        PushAt(entry, isStore ? PageCacheEntry.WriteTagOffset : PageCacheEntry.ReadTagOffset);
        il.Emit(width > 32 ? Ldind_I8 : Ldind_I4);
        il.Emit(Bne_Un, miss);

        il.Emit(Ldloc, entry);
        il.Emit(Ldind_Ref);
        il.Emit(Call, FirstByte);
    }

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
    private void CheckOwnCode(Term address, int cells, Label miss)
    {
        if (footprint.StoreMap is not { } map)
        {
            return;
        }

        var index = terms.Keep(Apply(OpKind.Subtract, address, footprint.StoreMapStart));
        var bit = 1 << (cells - 1);
        if (index.IsConstant)
        {
            terms.Branch(Term.Constant(index.Bits < (ulong)map.Length && (map[index.Bits] & bit) != 0 ? 1UL : 0, 1), true, miss);
            return;
        }

        terms.When(Term.Of(OpKind.LessUnsigned, 1, index, Term.Constant((ulong)map.Length, index.Width)), () =>
        {
            il.Emit(Ldc_I8, (long)Marshal.UnsafeAddrOfPinnedArrayElement(map, 0));
            terms.PushAs(index, isLong: true);
            il.Emit(Add);
            il.Emit(Conv_U);
            il.Emit(Ldind_U1);
            il.Emit(Ldc_I4, bit);
            il.Emit(And);
            il.Emit(Brtrue, miss);
        });
    }
}

/// <summary>A page that is read, or one that is written. No page moves while compiled code runs.</summary>
internal sealed record PageUse(MemorySpace Space, ulong Start, bool IsStore);
