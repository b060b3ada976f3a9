namespace AsmDsl.Semantics;

/// <summary>What a binary operation comes to when an algebraic identity decides it.</summary>
internal enum Identity
{
    /// <summary>No identity applies.</summary>
    None,

    /// <summary>The left operand, as in <c>x + 0</c>.</summary>
    Left,

    /// <summary>The right operand, which is a constant, as in <c>x &amp; 0</c>.</summary>
    Right,

    /// <summary>Zero in the width of the result, which for a comparison is false.</summary>
    Zero,
}
