namespace AsmDsl.Semantics;

/// <summary>The IEEE 754 exceptions, in the order in which SPARC keeps them.</summary>
[Flags]
internal enum FloatExceptions
{
    None = 0,
    Inexact = 1,
    DivideByZero = 2,
    Underflow = 4,
    Overflow = 8,
    Invalid = 16,
}
