namespace AsmDsl.Simulation;

/// <summary>The addresses from a start up to an end, which is not one of them.</summary>
internal sealed record AddressRange(ulong Start, ulong End)
{
    public bool Contains(ulong address) => address >= Start && address < End;

    /// <summary>Whether it touches another range, and reaches beyond it.</summary>
    public bool Extends(AddressRange other) => Start <= other.End && End >= other.Start && (Start < other.Start || End > other.End);
}
