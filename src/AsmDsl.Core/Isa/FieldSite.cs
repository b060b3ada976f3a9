using AsmDsl.Assembling;

namespace AsmDsl.Isa;

/// <summary>Where a field stands, for fields that are relative to their own place.</summary>
/// <param name="Address">The address of the instruction.</param>
/// <param name="Length">Its length in cells.</param>
/// <param name="UnitAddress">The address of the unit that holds the field.</param>
/// <param name="Context">The <see cref="Layout.Context"/> of the statement; null when decoding.</param>
internal readonly record struct FieldSite(long Address, int Length, long UnitAddress, object? Context)
{
    public long NextAddress => Address + Length;
}
