using AsmDsl.Linking;

namespace AsmDsl.Machines.Wi11;

/// <summary>A whole word, which may hold any address.</summary>
internal sealed class Wi11Word(string summary) : Wi11Signed("value", 16, summary), IRelocatable
{
    public CellField Field { get; } = new(0, 1, 0xFFFF);
}
