using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>
/// A machine whose values need not be plain numbers, as in a proof, and which therefore does its own <see cref="Carrying"/>.
/// </summary>
internal interface IValueCarrier
{
    void StorePair(MemorySpace space, ulong address, Register high, Register low);

    void LoadPair(MemorySpace space, ulong address, Register high, Register low);

    void SpendCycles();

    bool ReadIntegerInto(MemorySpace space, ulong address);

    void WriteIntegerFrom(MemorySpace space, ulong address);

    /// <summary>
    /// Writes an argument of a C function to the output, in decimal, and adds its length to the result that the function is about to give.
    /// </summary>
    void PrintArgument(Place place, bool isSigned);

    /// <summary>The length of all that <see cref="PrintArgument"/> has written in this call.</summary>
    int PrintedLength();
}
