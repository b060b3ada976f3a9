using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Execution;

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

    /// <summary>The special registers that multiplying and dividing use. Like the general ones, they hold nothing until written.</summary>
    public virtual IReadOnlyList<Register> ProductRegisters => [.. CallerSaved.Where(each => each.Role == RegisterRole.Control)];

    /// <summary>Whether hand-written routines are expected to keep to it too. If not, only those with a signature are held to it.</summary>
    public virtual bool IsBinding => false;

    /// <summary>
    /// Whether a label names a helper that hands its caller its own address, in any register, and so keeps to no convention.
    /// </summary>
    public virtual bool IsAddressThunk(string label) => false;

    /// <summary>Where a signature's values go, or null if the machine has no convention for it, so that it must name registers.</summary>
    public virtual CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result) => null;

    /// <summary>The width of the machine's number for a <c>float</c> or <c>double</c>, or null if it has none.</summary>
    public virtual int? RealWidth(bool isDouble) => WordWidth switch
    {
        32 => isDouble ? 64 : 32,
        _ => null,
    };

    /// <summary>The bits of a number of a <see cref="RealWidth"/>. IEEE 754, unless the machine has a format of its own.</summary>
    public virtual ulong EncodeReal(double value, int width) =>
        width == 64 ? (ulong)BitConverter.DoubleToInt64Bits(value) : BitConverter.ToUInt32(BitConverter.GetBytes((float)value), 0);

    public virtual double DecodeReal(ulong bits, int width) =>
        width == 64 ? BitConverter.Int64BitsToDouble((long)bits) : BitConverter.ToSingle(BitConverter.GetBytes((uint)bits), 0);

    /// <summary>
    /// Does what a call instruction would, short of jumping, for the routine to come back to <paramref name="returnAddress"/>.
    /// </summary>
    public abstract void Link(IrBuilder e, ulong returnAddress);

    /// <summary>Does what a return would at a routine's first instruction, short of jumping, and gives the address to go back to.</summary>
    public abstract Value Unlink(IrBuilder e);

    /// <summary>The data addresses in which the strings and spans of a call may be put.</summary>
    public abstract (ulong Start, ulong Length) Scratch(Image image);
}
