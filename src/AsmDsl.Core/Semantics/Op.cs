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

    /// <summary><see cref="Op.Immediate"/> cells at address A of the space in <see cref="Op.Target"/>; zero when the guard is clear.</summary>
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

/// <summary>One operation. Its operands and guard are positions of earlier operations in the same block, or <see cref="None"/>.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Width">The width of the result.</param>
/// <param name="OperandWidth">The width of A.</param>
/// <param name="A">The first operand.</param>
/// <param name="B">The second operand.</param>
/// <param name="C">The third operand.</param>
/// <param name="Guard">For an effect: the one-bit value that must be set for it to happen.</param>
/// <param name="Immediate">A constant that the kind explains.</param>
/// <param name="Target">The register, space, service or the like that the kind explains.</param>
internal readonly record struct Op(
    OpKind Kind, byte Width, byte OperandWidth, short A, short B, short C, short Guard, ulong Immediate, object? Target)
{
    public const short None = -1;

    public bool IsEffect => Kind >= OpKind.Write;

    public bool IsGuarded => Guard != None;

    public Register Register => (Register)Target!;

    public MemorySpace Space => (MemorySpace)Target!;

    public int Cells => (int)Immediate;
}

/// <summary>Why control moves.</summary>
internal enum TransferKind
{
    Branch,
    Call,
    Return,
}

/// <summary>The manner of a jump.</summary>
/// <param name="Kind">Why control moves.</param>
/// <param name="IsDelayed">Whether the next instruction runs first.</param>
/// <param name="ReturnAddress">For a call: where the routine is expected to come back to.</param>
internal sealed record Transfer(TransferKind Kind, bool IsDelayed, ulong ReturnAddress = 0);

/// <summary>A pure function that the IR has no operation for, such as floating-point arithmetic.</summary>
/// <param name="Name">What to call it where it cannot be supported.</param>
/// <param name="Apply">A static method, so that compiled code can call it directly.</param>
internal sealed record Intrinsic(string Name, Func<ulong, ulong, ulong, ulong> Apply);

/// <summary>A way in which an instruction can fail.</summary>
/// <param name="Kind">The kind that users see.</param>
/// <param name="Describe">Says what happened, given the value to blame.</param>
/// <param name="Code">The machine's own trap number, for an environment that vectors it.</param>
internal sealed record FaultSite(FaultKind Kind, Func<ulong, string> Describe, int Code = 0);
