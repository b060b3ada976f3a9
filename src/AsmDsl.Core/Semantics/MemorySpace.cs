using System.Runtime.CompilerServices;
using AsmDsl.Text;

namespace AsmDsl.Semantics;

/// <summary>An address space. A cell is what one address names.</summary>
/// <param name="index">Its position in the machine's list of spaces.</param>
/// <param name="name">What messages call it.</param>
/// <param name="cellBits">Up to 64, or <see cref="Bits.Unbounded"/>. Only cells that fill their bytes are accessed several at once.</param>
/// <param name="addressBits">Addresses wrap at this many bits.</param>
internal sealed class MemorySpace(int index, string name, int cellBits, int addressBits)
{
    public int Index { get; } = index;

    public string Name { get; } = name;

    public int CellBits { get; } = cellBits;

    public int AddressBits { get; } = addressBits;

    /// <summary>Whether a value of several cells starts with its most significant one.</summary>
    public bool IsBigEndian { get; init; } = true;

    /// <summary>An access of n cells faults unless its address is a multiple of n or of this, whichever is less. A power of two.</summary>
    public int Alignment { get; init; } = 1;

    /// <summary>The ways out, for the message about a misaligned access.</summary>
    public string? AlignmentAdvice { get; init; }

    /// <summary>Bookkeeping that programs cannot address, such as a call stack or a map of live blocks.</summary>
    public bool IsHidden { get; init; }

    /// <summary>What a cell holds until something is loaded or stored there. Only a space of bytes may have any but zero.</summary>
    public byte Blank { get; init; }

    /// <summary>Unless it is zero, an instruction is a cell that is read as a decimal number of this many digits.</summary>
    public int Digits { get; set; }

    /// <summary>The bytes that store one cell.</summary>
    public int CellBytes { get; } = cellBits switch
    {
        <= 8 => 1,
        <= 16 => 2,
        <= 32 => 4,
        _ => 8,
    };

    /// <summary>The last address at which a program may be placed.</summary>
    public ulong LastAddress { get; init; } = Bits.Mask(addressBits);

    public ulong AddressMask { get; } = Bits.Mask(addressBits);

    /// <summary>The address bits that must be clear for an access of some cells.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public ulong AlignmentMask(int cells) => (ulong)Math.Min(cells & -cells, Alignment) - 1;

    public int WidthOf(int cells) => CellBits == Bits.Unbounded ? Bits.Unbounded : CellBits * cells;

    /// <summary>A cell as listings show it: in hex, or in decimal where instructions are.</summary>
    public string FormatCell(ulong cell) => Digits > 0
        ? Numerals.Decimal((long)cell).PadLeft(Digits, '0')
        : Numerals.Hex(cell, (Math.Min(CellBits, Bits.MaxWidth) + 3) / 4);

    /// <summary>An address, in the same way.</summary>
    public string FormatAddress(ulong address) => Digits > 0
        ? Numerals.Decimal((long)address).PadLeft(Numerals.Decimal((long)LastAddress).Length, '0')
        : Numerals.Address(address, AddressBits);

    public override string ToString() => Name;
}
