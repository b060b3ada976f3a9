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
}
