using System.Numerics;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Shared.Unbounded;

/// <summary>
/// Fits memory with no last address into a space. An address below <see cref="First"/> is its own cell, and each of the others
/// is given a cell above that when it is first used.
/// </summary>
internal sealed class FarCells
{
    public const int AddressBits = 62;
    public const long First = 1L << (AddressBits - 1);

    // Made on first use, since its code is compiled at run time and few programs need it.
    private Dictionary<BigInteger, ulong>? cells;

    /// <summary>The cells that have been given out.</summary>
    public IEnumerable<ulong> Given => cells?.Values ?? Enumerable.Empty<ulong>();

    public static MemorySpace Space(int index, string name) => new(index, name, Bits.Unbounded, AddressBits);

    public void CopyFrom(FarCells other)
    {
        if (other.cells is null)
        {
            return;
        }

        cells ??= [];
        foreach (var entry in other.cells)
        {
            cells[entry.Key] = entry.Value;
        }
    }

    /// <summary>The cell of an address that is not negative.</summary>
    public ulong CellOf(BigInteger address)
    {
        if (address < First)
        {
            return (ulong)address;
        }

        cells ??= [];
        if (!cells.TryGetValue(address, out var cell))
        {
            cell = (ulong)(First + cells.Count);
            cells.Add(address, cell);
        }

        return cell;
    }
}
