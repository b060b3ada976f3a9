namespace AsmDsl.Execution;

/// <summary>The uses of memory.</summary>
[Flags]
internal enum MemoryAccess
{
    None = 0,
    Read = 1,
    Write = 2,
    Fetch = 4,
    All = Read | Write | Fetch,
}
