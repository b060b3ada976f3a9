using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Shared.Unbounded;

/// <summary>Lists an instruction's cells side by side in decimal. An integer too long for the column is left to the source line.</summary>
internal sealed class IntegerListing : Listing
{
    protected override int CellsPerRow(Machine machine) => 4;

    protected override string FormatCells(Machine machine, long address, IReadOnlyList<ulong> cells)
    {
        var numbers = cells.Select(cell => IntegerPool.IsSmall(cell) ? Numerals.Decimal((long)cell) : "...");
        return $"{FormatAddress(machine, address),6}  {string.Join(" ", numbers),-16}";
    }

    protected override string FormatAddress(Machine machine, long address) => Numerals.Decimal(address);
}
