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

    private readonly Dictionary<BigInteger, ulong> cells = [];

    /// <summary>The cells that have been given out.</summary>
    public IEnumerable<ulong> Given => cells.Values;

    public static MemorySpace Space(int index, string name) => new(index, name, Bits.Unbounded, AddressBits);

    public void CopyFrom(FarCells other)
    {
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

        if (!cells.TryGetValue(address, out var cell))
        {
            cell = (ulong)(First + cells.Count);
            cells.Add(address, cell);
        }

        return cell;
    }
}
