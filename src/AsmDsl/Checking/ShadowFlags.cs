namespace AsmDsl.Checking;

/// <summary>What a checked run keeps for each cell of data memory. Memory that nothing has touched has no flags.</summary>
[Flags]
internal enum ShadowFlags : byte
{
    None = 0,

    /// <summary>The cell has been given a value.</summary>
    Set = 1,
    Code = 2,

    /// <summary>The cell is beside or in place of a heap block, or beside a span that a test passed.</summary>
    Forbidden = 4,

    /// <summary>A stack that gets here may have outgrown its place.</summary>
    BeyondStack = 8,

    /// <summary>The cell has been written through the stack pointer.</summary>
    Stack = 16,
}
