namespace AsmDsl.M68000;

/// <summary>The registers that MOVEM moves. <c>D2-D4/A6</c> is written <c>D2.To(D4) | A6</c>.</summary>
public readonly record struct M68000RegisterList
{
    private const int FirstAddressBit = 8, BitCount = 16;

    // D0 is bit 0, and A7 is bit 15.
    private readonly int mask;

    private M68000RegisterList(int mask) => this.mask = mask;

    /// <summary>A list of one register.</summary>
    public static implicit operator M68000RegisterList(M68000DataRegister register) => new(1 << register.Number);

    /// <summary>A list of one register.</summary>
    public static implicit operator M68000RegisterList(M68000AddressRegister register) => new(1 << (FirstAddressBit + register.Number));

    /// <summary>The registers that are in either list.</summary>
    public static M68000RegisterList operator |(M68000RegisterList left, M68000RegisterList right) => new(left.mask | right.mask);

    /// <summary>The list as assembly source spells it.</summary>
    public override string ToString()
    {
        var names = new List<string>();
        for (var bit = 0; bit < BitCount; bit++)
        {
            if ((mask & (1 << bit)) != 0)
            {
                names.Add((bit < FirstAddressBit ? "D" : "A") + Text.Numerals.Decimal(bit % FirstAddressBit));
            }
        }

        return names.Count == 0 ? "#0" : string.Join("/", names);
    }

    /// <summary>Two single registers, in either order, and those between them.</summary>
    internal static M68000RegisterList Range(M68000RegisterList first, M68000RegisterList last) =>
        new((2 * Math.Max(first.mask, last.mask)) - Math.Min(first.mask, last.mask));
}
