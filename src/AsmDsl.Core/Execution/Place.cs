using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>Where some bits of an argument or result travel: a register, or cells at an offset from the stack pointer at entry.</summary>
/// <remarks>Where the convention has no stack pointer, the offset is the address itself.</remarks>
internal readonly record struct Place(Register? Register, int StackOffset, int Width)
{
    public static Place In(Register register) => new(register, 0, register.Width);

    public static Place OnStack(int offset, int width) => new(null, offset, width);
}
