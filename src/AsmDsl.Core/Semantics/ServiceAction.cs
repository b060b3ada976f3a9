namespace AsmDsl.Semantics;

/// <summary>The things that a service can be known to do.</summary>
internal enum ServiceAction
{
    /// <summary>Skips white space and reads one word as a decimal integer. It faults unless that fits, signed or not.</summary>
    ReadsInteger,

    /// <summary>Reads a line. If that is a decimal integer of up to 64 bits and nothing else, it gives the low bits.</summary>
    ReadsIntegerLine,

    /// <summary>Writes a signed integer in decimal.</summary>
    WritesInteger,
    ReadsByte,

    /// <summary>Writes the low byte of a value.</summary>
    WritesByte,
}
