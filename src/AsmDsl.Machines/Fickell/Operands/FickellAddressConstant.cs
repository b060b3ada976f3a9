using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Fickell;

/// <summary>A word that holds an address, or a sum of addresses.</summary>
internal sealed class FickellAddressConstant(long minimum, long maximum, string summary)
    : ValueOperand("address", 32, minimum, maximum, summary), IRelocatable
{
    public static FickellAddressConstant Sum { get; } = new(short.MinValue, ushort.MaxValue, "16-bit result");

    public CellField Field { get; } = new(0, 1, uint.MaxValue);
}
