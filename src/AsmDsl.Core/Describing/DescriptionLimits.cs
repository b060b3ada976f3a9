namespace AsmDsl.Describing;

/// <summary>Bounds on what a description may ask for, so that any is read in bounded time. docs/machine-files.md has them.</summary>
internal static class DescriptionLimits
{
    public const int Characters = 256 << 10;
    public const int LineLength = 2000;

    /// <summary>Levels of indentation.</summary>
    public const int Indentation = 32;

    /// <summary>Brackets, operators, blocks and definitions that are open at once. It bounds recursion on the host's stack.</summary>
    public const int Nesting = 100;

    public const int Registers = 1024;
    public const int Memories = 8;

    /// <summary>Instructions and pseudo-instructions together.</summary>
    public const int Instructions = 2048;

    public const int ModesInTable = 64;

    /// <summary>Tables of modes that are open at once, where a mode has an operand with modes of its own.</summary>
    public const int ModeNesting = 3;

    public const int OperandsInRow = 16;
    public const int BitsInRow = 256;

    /// <summary>Operations in one meaning, with its definitions, loops and modes written out. The IR numbers its own in 15 bits.</summary>
    public const int Operations = 3000;

    /// <summary>The same, in the whole description.</summary>
    public const int TotalOperations = 500_000;

    /// <summary>Instructions that one pseudo-instruction stands for, with those of the pseudo-instructions that it uses.</summary>
    public const int Expansion = 64;

    /// <summary>Comparisons of bit patterns in the search for overlapping encodings.</summary>
    public const int OverlapSteps = 5_000_000;
}
