namespace AsmDsl.Semantics;

/// <summary>What an <see cref="Intrinsic.Shortcut"/> is written with: the host's own floating-point unit, rounding to nearest.</summary>
/// <remarks>
/// A 32-bit value is a single and a 64-bit one a double. Each operation itself requires a case on which all machines agree: the result
/// is no NaN, does not overflow, and is not near to underflow. Where a requirement fails, the interpreter runs the instruction.
/// </remarks>
internal interface IShortcutBuilder
{
    void Require(Value condition);

    /// <summary>Whether a value is the result of a shortcut.</summary>
    bool HasMade(Value result);

    Value Apply(FloatOperation operation, Value a, Value b);

    /// <summary>The product of two factors plus an addend, rounded once.</summary>
    Value MultiplyAdd(Value a, Value b, Value addend);

    /// <summary>A single as a double, or a double as a single.</summary>
    Value Convert(Value a);

    FloatOrder Compare(Value a, Value b);

    /// <summary>A number as a signed 32-bit integer, rounded towards zero.</summary>
    Value Truncate(Value a);

    /// <summary>A signed 64-bit integer as a number of the given width.</summary>
    Value FromInteger(Value a, int width);
}
