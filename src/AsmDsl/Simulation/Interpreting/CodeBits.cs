using System.Buffers.Binary;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>An instruction's bytes as part of a word of its page, so that one comparison shows whether they are still there.</summary>
internal readonly struct CodeBits
{
    // Fields, so that the interpreter reads them where they lie.
    public readonly byte[]? ImagePage;
    public readonly ulong PageStart;
    public readonly uint WordOffset;
    public readonly ulong Mask;
    public readonly ulong Value;

    public CodeBits(MemorySpace space, ulong address, byte[] bytes, byte[]? imagePage)
    {
        var cellOffset = address % (ulong)(ImagePages.PageBytes / space.CellBytes);
        var byteOffset = (int)cellOffset * space.CellBytes;
        ImagePage = imagePage;
        PageStart = address - cellOffset;
        WordOffset = (uint)Math.Min(byteOffset, ImagePages.PageBytes - sizeof(ulong));
        var before = byteOffset - (int)WordOffset;
        if (before + bytes.Length > sizeof(ulong) || address + (ulong)(bytes.Length / space.CellBytes) - 1 > space.AddressMask)
        {
            // It is too long, or wraps around memory. No word matches this under an empty mask.
            Value = 1;
            return;
        }

        var word = new byte[sizeof(ulong)];
        bytes.CopyTo(word, before);
        Value = BinaryPrimitives.ReadUInt64LittleEndian(word);
        Mask = Bits.Mask(8 * bytes.Length) << (8 * before);
    }
}
