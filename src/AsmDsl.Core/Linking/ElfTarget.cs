using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;

namespace AsmDsl.Linking;

/// <summary>What 32-bit ELF files say about a machine. The reader and writer live outside the compiler, and work from this alone.</summary>
/// <param name="Number">The machine's number in the file header.</param>
/// <param name="PageSize">What a loaded segment's address and place in the file must agree in.</param>
/// <param name="Relocations">Its relocations, all with addends. The writer takes the first that suits a field.</param>
internal sealed record ElfTarget(ushort Number, int PageSize, IReadOnlyList<ElfRelocationKind> Relocations)
{
    /// <summary>Source for the code that an executable must start with, if its own entry is a routine that expects to be called.</summary>
    public Func<Image, string?> StartUp { get; init; } = _ => null;

    /// <summary>Warns of whatever in a program would run only in the simulator.</summary>
    public Action<LinkedProgram, DiagnosticBag>? CheckExecutable { get; init; }
}

/// <summary>A way to put an address in the low bits of an instruction or datum.</summary>
/// <param name="Type">Its number in the file.</param>
/// <param name="Bytes">The size of the instruction or datum.</param>
/// <param name="Width">The bits of the field.</param>
/// <param name="IsRelative">Whether the field's own address is taken from the value.</param>
/// <param name="Shift">The low bits that are dropped.</param>
/// <param name="Function">The part of the value that is used, such as <c>%hi</c>. Without one, the whole value must fit.</param>
internal sealed record ElfRelocationKind(uint Type, int Bytes, int Width, bool IsRelative = false, int Shift = 0, ExprFunction? Function = null)
{
    /// <summary>The bits of the field for a 32-bit value, or null if it does not fit.</summary>
    public ulong? FieldFor(long value)
    {
        var field = Function?.Apply((uint)value) ?? ((int)value >> Shift);
        var fits = Function is not null || field >> (Width - 1) is 0 or -1 || (!IsRelative && field >> Width == 0);
        return fits ? (ulong)field & Bits.Mask(Width) : null;
    }

    /// <summary>Replaces the field in some cells.</summary>
    public void Put(CellBuffer cells, long offset, ulong field) => cells.Write(offset, (cells.Read(offset, Bytes) & ~Bits.Mask(Width)) | field, Bytes);
}
