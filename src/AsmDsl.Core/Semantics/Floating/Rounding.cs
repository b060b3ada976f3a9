namespace AsmDsl.Semantics;

/// <summary>The direction of rounding, numbered as in SPARC's and MIPS's status registers.</summary>
internal enum Rounding
{
    Nearest,
    TowardZero,
    Up,
    Down,
}
