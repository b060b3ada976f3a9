namespace AsmDsl.Execution;

/// <summary>Something that answers at addresses in place of memory.</summary>
internal interface IDevice
{
    ulong Load(ulong offset, int cells);

    void Store(ulong offset, ulong value, int cells);
}
