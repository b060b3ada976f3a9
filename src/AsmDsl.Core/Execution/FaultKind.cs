namespace AsmDsl;

/// <summary>Why a machine stopped before its program ended.</summary>
public enum FaultKind
{
    /// <summary>The run took as many steps as it was allowed.</summary>
    StepLimit = 0,

    /// <summary>The bits at the program counter are no instruction, or name an operand that cannot be.</summary>
    IllegalInstruction = 1,

    /// <summary>An address was not a multiple of the size of the access.</summary>
    MisalignedAccess = 2,

    /// <summary>An address named no memory that the program may use that way.</summary>
    InvalidAddress = 3,

    /// <summary>A divisor was zero.</summary>
    DivideByZero = 4,

    /// <summary>An instruction that traps on overflow overflowed.</summary>
    Overflow = 5,

    /// <summary>A trap or system call has no handler.</summary>
    UnhandledTrap = 6,

    /// <summary>User code ran an instruction that only the supervisor may.</summary>
    PrivilegedInstruction = 7,

    /// <summary>The program asked for input after the last of it.</summary>
    EndOfInput = 8,

    /// <summary>The input was not of the form that the program asked for.</summary>
    InvalidInput = 9,

    /// <summary>The stack outgrew its space.</summary>
    StackOverflow = 10,

    /// <summary>The program used more memory than it was allowed.</summary>
    MemoryLimit = 11,

    /// <summary>The program wrote more output than it was allowed.</summary>
    OutputLimit = 12,

    /// <summary>Control or an operand went to a page that it cannot reach.</summary>
    PageFault = 13,

    /// <summary>A floating-point exception was raised with its trap enabled.</summary>
    FloatingPoint = 14,

    /// <summary>The program halted inside a routine that was expected to return.</summary>
    UnexpectedHalt = 15,

    /// <summary>Checked mode: a register or cell that was never written decided a branch, an address, output or a result.</summary>
    UnsetValue = 16,

    /// <summary>Checked mode: a routine returned without restoring the stack pointer or a register that it must preserve.</summary>
    RegisterNotRestored = 17,

    /// <summary>Checked mode: an access fell outside its heap block, or outside a string or span that the test passed.</summary>
    OutOfBounds = 18,

    /// <summary>Checked mode: a heap block was used after it was freed.</summary>
    UseAfterFree = 19,

    /// <summary>A heap block was freed twice.</summary>
    DoubleFree = 20,

    /// <summary>Checked mode: the program wrote over one of its instructions.</summary>
    WriteToCode = 21,

    /// <summary>Checked mode, on request: a heap block was never freed.</summary>
    MemoryLeak = 22,
}
