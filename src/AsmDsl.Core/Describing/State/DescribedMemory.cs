using AsmDsl.Describing.Meanings;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.State;

/// <summary>A memory of a description.</summary>
/// <remarks>
/// The simulator wraps addresses at a power of two, so meanings test for those beyond that. Any between <see cref="Size"/> and there are
/// left to the environment, which may have devices at them.
/// </remarks>
internal sealed class DescribedMemory(MemorySpace space)
{
    private readonly FaultSite beyondEnd = new(
        FaultKind.InvalidAddress,
        address => $"there is no address {Numerals.Decimal((long)address)} in {space.Name}, "
            + $"which has 0 to {Numerals.Decimal((long)space.LastAddress)}");

    public MemorySpace Space => space;

    /// <summary>The number of cells.</summary>
    public ulong Size => space.LastAddress + 1;

    public bool IsSelfModifying { get; init; }

    /// <summary>The cells that one access can take.</summary>
    public int MostCells => space.CellBits == space.CellBytes * 8 ? Bits.MaxWidth / space.CellBits : 1;

    /// <summary>A number that is known to be an address in this memory.</summary>
    public Typed AddressFrom(Func<Frame, Value> lift) => new(Typed.NumberWidth, lift) { Range = (0, (long)space.LastAddress) };

    public Typed At(Typed address, int cells, int addressWidth)
    {
        var isWithin = address.Range is ( >= 0, var greatest) && (ulong)greatest <= space.AddressMask;
        var value = isWithin ? address.Cut(addressWidth) : address;
        var place = Typed.Place(space.WidthOf(cells), frame =>
            Location.At(space, isWithin ? value.Lift(frame) : Checked(frame.Builder, value.Lift(frame), addressWidth), cells));
        return place with { IsInMemory = true };
    }

    /// <summary>Faults if a value is beyond any address, and gives it the width that addresses have in the IR.</summary>
    public Value Checked(IrBuilder e, Value address, int addressWidth)
    {
        if (address.Width > space.AddressBits)
        {
            e.FaultIf(Value.Of(space.AddressMask, address.Width).LessUnsigned(address), beyondEnd, address);
        }

        return address.Resize(addressWidth);
    }
}
