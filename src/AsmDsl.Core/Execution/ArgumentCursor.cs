namespace AsmDsl.Execution;

/// <summary>What the earlier arguments of a call have used up. A convention keeps those of the counts that it needs.</summary>
internal record struct ArgumentCursor
{
    /// <summary>Integer registers, or words of arguments where the stack simply continues the registers.</summary>
    public int Words { get; set; }

    /// <summary>Floating-point registers.</summary>
    public int Reals { get; set; }

    /// <summary>Bytes of the stack, where that is counted apart from the registers.</summary>
    public int StackBytes { get; set; }

    /// <summary>Whether the next argument is one of those that C's <c>...</c> stands for.</summary>
    public bool IsVariadic { get; set; }

    /// <summary>For those arguments: the bytes by which the caller's stack pointer misses the alignment of a 64-bit value.</summary>
    public int Misalignment { get; set; }
}
