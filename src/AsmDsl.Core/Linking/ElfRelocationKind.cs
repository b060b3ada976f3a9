using AsmDsl.Assembling;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A way to put an address in the low bits of an instruction or datum.</summary>
/// <param name="Type">Its number in the file.</param>
/// <param name="Bytes">The size of the instruction or datum.</param>
/// <param name="Width">The bits of the field.</param>
/// <param name="IsRelative">Whether the field's own address is taken from the value.</param>
/// <param name="Shift">The low bits that are dropped.</param>
/// <param name="Function">The part of the value that is used, such as <c>%hi</c>. Without one, the whole value must fit.</param>
internal sealed record ElfRelocationKind(
    uint Type, int Bytes, int Width, bool IsRelative = false, int Shift = 0, ExprFunction? Function = null)
{
    /// <summary>The bits of the field for a 32-bit value, or null if it does not fit.</summary>
    public ulong? FieldFor(long value)
    {
        if (Function is not null)
        {
            return (ulong)Function.Apply((uint)value) & Bits.Mask(Width);
        }

        long field = (int)value >> Shift;
        var fitsSigned = field >> (Width - 1) is 0 or -1;
        var fitsUnsigned = !IsRelative && field >> Width == 0;
        return fitsSigned || fitsUnsigned ? (ulong)field & Bits.Mask(Width) : null;
    }

    /// <summary>Replaces the field in some cells.</summary>
    public void Put(CellBuffer cells, long offset, ulong field)
    {
        var otherBits = cells.Read(offset, Bytes) & ~Bits.Mask(Width);
        cells.Write(offset, otherBits | field, Bytes);
    }
}
