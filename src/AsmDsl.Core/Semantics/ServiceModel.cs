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

/// <summary>All that a service does, so that a proof can pass a value through it without knowing the value.</summary>
/// <param name="Action">What it does.</param>
/// <param name="Register">Where the value is, if it is not the service's first operand or its result.</param>
/// <param name="Suffix">What it writes after the value.</param>
internal sealed record ServiceModel(ServiceAction Action, Register? Register = null, string Suffix = "");
