namespace AsmDsl.Machines.PowerPc;

/// <summary>What the floating-point unit is asked to do with its operands a, b and c.</summary>
internal enum FloatTask
{
    Add,
    Subtract,
    Multiply,
    Divide,
    SquareRoot,

    /// <summary>a * c + b, rounded once.</summary>
    MultiplyAdd,

    /// <summary>Only rounds a.</summary>
    Round,

    /// <summary>Gives a as a 32-bit integer, extended by its sign.</summary>
    ToInteger,

    /// <summary>The same, rounding towards zero in any mode.</summary>
    Truncate,

    /// <summary>Gives the four bits of a field of CR.</summary>
    CompareUnordered,

    /// <summary>The same, and any NaN is invalid.</summary>
    CompareOrdered,
}
