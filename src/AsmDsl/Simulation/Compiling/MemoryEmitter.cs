using System.Buffers.Binary;
using System.Numerics;
using System.Reflection;
using System.Reflection.Emit;
using System.Runtime.InteropServices;
using AsmDsl.Devices;
using AsmDsl.Semantics;
using static System.Reflection.Emit.OpCodes;

namespace AsmDsl.Simulation.Compiling;

/// <summary>Writes the IL for loads and stores, which go straight to a page that is at hand. A miss is left to the interpreter.</summary>
internal sealed class MemoryEmitter(TreeEmitter trees, SharedProgram program, CodeFootprint footprint)
{
    private static readonly MethodInfo FindSteadyRegister = typeof(Processor).GetMethod(nameof(Processor.FindSteadyRegister))!;

    private readonly ILGenerator il = trees.IL;
    private readonly ICellLocator?[] locators = new ICellLocator?[program.Spaces.Length];

    /// <summary>Writes the part of the prologue that finds each space that some nodes use.</summary>
    public void OpenSpaces(List<Node> nodes, bool isFlat)
    {
        foreach (var node in nodes)
        {
            foreach (var op in node.Ops)
            {
                if (op.Kind is OpKind.Load or OpKind.Store)
                {
                    var index = op.Space.Index;
                    locators[index] ??= isFlat && FlatMemory.Suits(op.Space)
                        ? new FlatCellLocator(trees, program.Spaces[index])
                        : new CachedCellLocator(trees, program.Spaces[index], program.Handover.CacheMask(index));
                }
            }
        }
    }

    /// <summary>Wraps the address of an access, and then does as <see cref="ICellLocator.Locate"/>.</summary>
    public Action Locate(CellAccess access, Label miss, KnownMemory found)
    {
        var space = access.Space;
        var wrapped = access.Address.Resize(Math.Min(access.Address.Width, space.AddressBits));
        var address = trees.Keep(wrapped.Resize(space.AddressBits > 32 ? 64 : 32));
        if (access.IsStore && space == program.Code.Space)
        {
            CheckOwnCode(address, access.Cells, miss);
        }

        return locators[space.Index]!.Locate(access with { Address = address }, miss, found);
    }

    /// <summary>Pushes the value of some cells.</summary>
    public void Load(MemorySpace space, int cells, Action pushCells)
    {
        var isLong = space.WidthOf(cells) > 32;
        foreach (var piece in PiecesOf(space, cells))
        {
            PushAt(pushCells, piece.Offset);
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
    public void Poll(CellAccess access, Label miss)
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
        Load(access.Space, access.Cells, Locate(access with { Address = address, Relative = null }, miss, new KnownMemory()));
        il.Emit(Conv_U8);
        il.Emit(Stloc, value);

        il.MarkLabel(done);
        il.Emit(Ldloc, value);
        il.Emit(Conv_U4);
    }

    public void Store(MemorySpace space, int cells, Action pushCells, ValueTree value)
    {
        foreach (var piece in PiecesOf(space, cells))
        {
            PushAt(pushCells, piece.Offset);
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

    /// <summary>Swaps the bytes on top of the stack between the host's order and the machine's.</summary>
    private void Reorder(MemorySpace space, int bytes)
    {
        if (space is { IsBigEndian: true, CellBytes: 1 } && bytes > 1)
        {
            var type = bytes switch { 2 => typeof(ushort), 4 => typeof(uint), _ => typeof(ulong) };
            il.Emit(Call, typeof(BinaryPrimitives).GetMethod(nameof(BinaryPrimitives.ReverseEndianness), [type])!);
        }
    }

    private void PushAt(Action pushCells, int offset)
    {
        pushCells();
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
