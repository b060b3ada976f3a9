namespace AsmDsl.Describing.Reading;

/// <summary>The kinds of expression and statement in a meaning, and what the token and parts of each are.</summary>
internal enum NodeKind
{
    Number,
    Name,
    Text,

    /// <summary>An operator, and its operand.</summary>
    Unary,

    /// <summary>An operator, and its two operands.</summary>
    Binary,

    /// <summary><c>c ? a : b</c>.</summary>
    Choice,

    /// <summary>A name, and its arguments.</summary>
    Call,

    /// <summary><c>x[a]</c> or <c>x[a, b]</c>, with <c>x</c> as the first part.</summary>
    Index,

    /// <summary><c>x[high:low]</c>, with <c>x</c> as the first part.</summary>
    Slice,

    /// <summary>Statements in order. This and all later kinds are statements.</summary>
    Block,

    /// <summary>A place, and a value.</summary>
    Assignment,

    /// <summary>A name, and a value.</summary>
    Let,

    /// <summary>A name, and its first value.</summary>
    Var,

    /// <summary>A condition, a block, and a block for <c>else</c>, which may be empty.</summary>
    If,

    /// <summary>A name, its first and last values, and a block.</summary>
    For,

    /// <summary>A keyword such as <c>goto</c>, and what follows it.</summary>
    Command,
}
