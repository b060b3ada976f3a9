using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>An argument or result as the machine sees it. An address is an integer as wide as a word.</summary>
internal readonly record struct ValueShape(int Width, bool IsFloat = false);

/// <summary>Where some bits of an argument or result travel: a register, or cells at an offset from the stack pointer at entry.</summary>
/// <remarks>Where the convention has no stack pointer, the offset is the address itself.</remarks>
internal readonly record struct Place(Register? Register, int StackOffset, int Width)
{
    public static Place In(Register register) => new(register, 0, register.Width);

    public static Place OnStack(int offset, int width) => new(null, offset, width);
}

/// <summary>How one signature is passed. A value's places come most significant first; a narrower value is extended to fill them.</summary>
/// <param name="Arguments">The places of each argument.</param>
/// <param name="Result">The places of the result; none for no result.</param>
/// <param name="StackAdjustment">What the caller adds to the stack pointer before entry, to make room for arguments and return address.</param>
internal sealed record CallPlan(IReadOnlyList<Place[]> Arguments, Place[] Result, int StackAdjustment = 0);

/// <summary>How a machine's routines are called. Typed calls, stubs, analysis and proofs all read this one description.</summary>
internal abstract class CallingConvention
{
    /// <summary>The width of an address or plain integer.</summary>
    public abstract int WordWidth { get; }

    public virtual Register? StackPointer => null;

    /// <summary>What returning adds to the stack pointer that the routine was entered with.</summary>
    public virtual int PoppedByReturn => 0;

    /// <summary>The registers that may hold arguments at entry.</summary>
    public virtual IReadOnlyList<Register> ArgumentRegisters => [];

    /// <summary>The registers that may hold results at return.</summary>
    public virtual IReadOnlyList<Register> ResultRegisters => [];

    /// <summary>The registers that a routine must leave as it found them.</summary>
    public virtual IReadOnlyList<Register> CalleeSaved => [];

    /// <summary>The registers that a routine may change, and so that hold nothing after a call unless they hold its result.</summary>
    public virtual IReadOnlyList<Register> CallerSaved => [];

    /// <summary>Whether hand-written routines are expected to keep to it too. If not, only those with a signature are held to it.</summary>
    public virtual bool IsBinding => false;

    /// <summary>Where a signature's values go, or null if the machine has no convention for it, so that it must name registers.</summary>
    public virtual CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result) => null;

    /// <summary>The width of the machine's number for a <c>float</c> or <c>double</c>, or null if it has none.</summary>
    public virtual int? RealWidth(bool isDouble) => WordWidth != 32 ? null : isDouble ? 64 : 32;

    /// <summary>The bits of a number of a <see cref="RealWidth"/>. IEEE 754, unless the machine has a format of its own.</summary>
    public virtual ulong EncodeReal(double value, int width) =>
        width == 64 ? (ulong)BitConverter.DoubleToInt64Bits(value) : BitConverter.ToUInt32(BitConverter.GetBytes((float)value), 0);

    public virtual double DecodeReal(ulong bits, int width) =>
        width == 64 ? BitConverter.Int64BitsToDouble((long)bits) : BitConverter.ToSingle(BitConverter.GetBytes((uint)bits), 0);

    /// <summary>Does what a call instruction would, short of jumping, for the routine to come back to <paramref name="returnAddress"/>.</summary>
    public abstract void Link(IrBuilder e, ulong returnAddress);

    /// <summary>Does what a return would at a routine's first instruction, short of jumping, and gives the address to go back to.</summary>
    public abstract Value Unlink(IrBuilder e);

    /// <summary>The data addresses in which the strings and spans of a call may be put.</summary>
    public abstract (ulong Start, ulong Length) Scratch(Image image);
}
