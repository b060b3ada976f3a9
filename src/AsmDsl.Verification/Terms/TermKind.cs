namespace AsmDsl.Verification.Terms;

/// <summary>The operations of a formula. Each means what SMT-LIB says; none is given a zero divisor where its result counts.</summary>
internal enum TermKind
{
    Constant,
    Variable,
    Add,
    Subtract,
    Multiply,
    DivideUnsigned,
    DivideSigned,
    RemainderUnsigned,
    RemainderSigned,

    /// <summary>Division of unbounded integers that leaves a remainder which is not negative.</summary>
    DivideEuclidean,
    And,
    Or,
    Xor,
    Not,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Equal,
    LessUnsigned,
    LessSigned,
    Select,

    /// <summary>The bits of A from bit <see cref="Term.Value"/> up.</summary>
    Slice,
    Concat,
    SignExtend,

    /// <summary>The unbounded integer that A's bits spell, without a sign.</summary>
    ToInteger,

    /// <summary>The low bits of an unbounded integer.</summary>
    ToBits,
}
