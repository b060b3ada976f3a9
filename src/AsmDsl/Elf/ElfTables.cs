using System.Buffers.Binary;

namespace AsmDsl.Elf;

/// <summary>Checks the counts and extents in a 32-bit ELF file. The library trusts them, and would work through billions of entries.</summary>
internal sealed class ElfTables(byte[] content)
{
    private const int HeaderBytes = 52, SegmentBytes = 32, SectionBytes = 40, NoBits = 8;

    public bool FitTheFile()
    {
        if (content.Length < HeaderBytes)
        {
            return false;
        }

        var (segments, segmentCount, sections, sectionCount) = (Word(28), Half(44), Word(32), Half(48));

        // A count of zero beside a table means that the real count is too large for the header.
        return (sectionCount > 0 || sections == 0)
            && TableFits(segments, segmentCount, Half(42), SegmentBytes, at => Fits(Word(at + 4), Word(at + 16)))
            && TableFits(sections, sectionCount, Half(46), SectionBytes, at => Word(at + 4) == NoBits || Fits(Word(at + 16), Word(at + 20)));
    }

    private bool TableFits(long start, int count, int entryBytes, int usualBytes, Func<int, bool> entryFits) => count == 0
        || (entryBytes == usualBytes && count <= Limits.Sections && Fits(start, count * entryBytes)
            && Enumerable.Range(0, count).All(i => entryFits((int)start + (i * entryBytes))));

    private bool Fits(long start, long length) => length == 0 || start + length <= content.Length;

    private long Word(int at) => content[5] == 2 ? BinaryPrimitives.ReadUInt32BigEndian(content.AsSpan(at)) : BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(at));

    private int Half(int at) => content[5] == 2 ? BinaryPrimitives.ReadUInt16BigEndian(content.AsSpan(at)) : BinaryPrimitives.ReadUInt16LittleEndian(content.AsSpan(at));
}
