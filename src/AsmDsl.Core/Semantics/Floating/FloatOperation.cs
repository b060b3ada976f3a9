namespace AsmDsl.Semantics;

/// <summary>The operations that round their result.</summary>
internal enum FloatOperation
{
    Add,
    Subtract,
    Multiply,
    Divide,

    /// <summary>Takes only the first operand.</summary>
    SquareRoot,
}
