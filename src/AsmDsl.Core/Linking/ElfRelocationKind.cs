using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>A way to put an address in a field of an instruction or datum.</summary>
/// <param name="Type">Its number in the file.</param>
/// <param name="Bytes">The size of what it points at. If that is less than an instruction, it is the instruction's low bytes.</param>
/// <param name="Width">The bits of the field. Zero for a relocation that is only a note, and changes nothing.</param>
/// <param name="IsRelative">Whether the address that it points at is taken from the value.</param>
/// <param name="Shift">The low bits that are dropped.</param>
/// <param name="Function">The part of the value that is used, such as <c>%hi</c>. Without one, the whole value must fit.</param>
internal sealed record ElfRelocationKind(
    uint Type, int Bytes, int Width, bool IsRelative = false, int Shift = 0, ExprFunction? Function = null)
{
    /// <summary>The bits that the field is spread over, in order. By default they are the lowest.</summary>
    public ulong Mask { get; init; } = Bits.Mask(Width);

    /// <summary>How far past its own address a branch counts from. ELF leaves that to the addend.</summary>
    public int Bias { get; init; }

    /// <summary>Whether its addend is only a note for the maker of a linkage table, and no part of the address.</summary>
    public bool IgnoresAddend { get; init; }

    /// <summary>Whether the writer keeps it for data, though some instruction has a field as wide.</summary>
    public bool IsForData { get; init; }

    /// <summary>Where several kinds have one field: whether the writer may take this one for the instruction with these bits.</summary>
    public Func<ulong, bool> Suits { get; init; } = _ => true;

    /// <summary>The operands that the writer takes it for, where those are not the ones as wide as its field.</summary>
    public Func<Operand, bool>? IsFor { get; init; }

    public bool IsBranch => IsRelative && Shift > 0;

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

    /// <summary>The addend that a field holds, in a file whose relocations have none of their own.</summary>
    public long AddendIn(ulong field) => Bits.SignExtend(field, Width) << Shift;

    /// <summary>The bits of the field that hold an addend, or null if none do.</summary>
    public ulong? FieldForAddend(long addend)
    {
        var field = (ulong)(addend >> Shift) & Bits.Mask(Width);
        return AddendIn(field) == addend ? field : null;
    }

    /// <summary>The field in some cells.</summary>
    public ulong Get(CellBuffer cells, long offset)
    {
        var bits = cells.Read(offset, Bytes);
        ulong field = 0;
        var next = 0;
        for (var position = 0; position < 8 * Bytes; position++)
        {
            if (Holds(position))
            {
                field |= ((bits >> position) & 1) << next++;
            }
        }

        return field;
    }

    /// <summary>Replaces the field in some cells.</summary>
    public void Put(CellBuffer cells, long offset, ulong field)
    {
        var bits = cells.Read(offset, Bytes) & ~Mask;
        var next = 0;
        for (var position = 0; position < 8 * Bytes; position++)
        {
            if (Holds(position))
            {
                bits |= ((field >> next++) & 1) << position;
            }
        }

        cells.Write(offset, bits, Bytes);
    }

    private bool Holds(int position) => ((Mask >> position) & 1) != 0;
}
