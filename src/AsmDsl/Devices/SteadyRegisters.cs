using System.Runtime.CompilerServices;
using AsmDsl.Semantics;

namespace AsmDsl.Devices;

/// <summary>A direct-mapped cache of the steady device registers that the interpreter has read, from which compiled code polls.</summary>
internal sealed class SteadyRegisters
{
    public const long Missing = -1;

    private const int Size = 8;

    private Entries entries;

    /// <summary>Whether a load is narrow enough to be kept here.</summary>
    public static bool CanHold(MemorySpace space, int cells) => !space.IsHidden && space.AddressBits <= 32 && space.WidthOf(cells) <= 32;

    /// <summary>What tells loads of one address apart. It is never zero, as an empty entry's is.</summary>
    public static int KindOf(MemorySpace space, int cells) => (space.Index << 8) | cells;

    public void Add(uint address, int kind, uint value) => entries[IndexOf(address)] = new Entry(address, kind, value);

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public long Find(uint address, int kind)
    {
        ref var entry = ref entries[IndexOf(address)];
        return entry.Address == address && entry.Kind == kind ? entry.Value : Missing;
    }

    public void Clear() => entries = default;

    // Neighbouring registers get different entries, whether they are one, two, four or eight cells apart.
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static int IndexOf(uint address) => (int)(address ^ (address >> 3)) & (Size - 1);

    private readonly record struct Entry(uint Address, int Kind, uint Value);

    [InlineArray(Size)]
    private struct Entries
    {
        private Entry first;
    }
}
