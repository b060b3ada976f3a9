namespace AsmDsl.Semantics;

/// <summary>
/// The operations of the IR. Values are held zero-extended to 64 bits. Pure operations are total, so they may be evaluated
/// early, late or never: dividing by zero gives zero, and shifting by the width or more shifts everything out.
/// </summary>
internal enum OpKind : byte
{
    /// <summary>The value <see cref="Op.Immediate"/>.</summary>
    Constant,
    Add,
    Subtract,
    Multiply,
    DivideUnsigned,

    /// <summary>Truncates towards zero. The least value divided by -1 wraps.</summary>
    DivideSigned,
    RemainderUnsigned,
    RemainderSigned,
    And,
    Or,
    Xor,
    ShiftLeft,
    ShiftRight,
    ShiftRightSigned,
    Equal,
    LessUnsigned,
    LessSigned,

    /// <summary>A, truncated or zero-extended.</summary>
    Resize,
    SignExtend,

    /// <summary>B when A is set, otherwise C.</summary>
    Select,

    /// <summary>The pure function in <see cref="Op.Target"/>, applied to A, B and C.</summary>
    Intrinsic,

    IntegerAdd,
    IntegerSubtract,
    IntegerMultiply,

    /// <summary>Rounds towards minus infinity.</summary>
    IntegerDivide,
    IntegerEqual,
    IntegerLess,

    /// <summary>The value that the register in <see cref="Op.Target"/> has at this point. Never guarded.</summary>
    Read,

    /// <summary>Sets the register to A. This and all later kinds are effects, which happen only if their guard is set.</summary>
    Write,

    /// <summary><see cref="Op.Immediate"/> cells at address A of the space in <see cref="Op.Target"/>; zero if not performed.</summary>
    Load,

    /// <summary>Stores B in <see cref="Op.Immediate"/> cells at address A.</summary>
    Store,

    /// <summary>Goes to A once this instruction has finished, as the <see cref="Transfer"/> in <see cref="Op.Target"/> says.</summary>
    Jump,

    /// <summary>Skips the instruction that would run next, which then counts as no step.</summary>
    Annul,

    /// <summary>Ends the run with exit status A, once this instruction has finished.</summary>
    Halt,

    /// <summary>Abandons the instruction with the <see cref="FaultSite"/> in <see cref="Op.Target"/>; A is the value to blame.</summary>
    Fault,

    /// <summary>Runs the <see cref="Service"/> in <see cref="Op.Target"/> on A and B, and gives its result.</summary>
    Call,
}
