using System.Buffers.Binary;

namespace AsmDsl.Elf;

/// <summary>
/// Checks the counts and extents in a 32-bit ELF file. The library trusts them, and would work through billions of entries.
/// The comments give the ELF specification's names for the fields.
/// </summary>
internal sealed class ElfTables(byte[] content)
{
    private const int HeaderBytes = 52;
    private const int SegmentEntryBytes = 32;
    private const int SectionEntryBytes = 40;
    private const int NoBitsSection = 8;

    private readonly bool isBigEndian = ElfFormat.IsBigEndian(content);

    public bool FitTheFile()
    {
        if (content.Length < HeaderBytes)
        {
            return false;
        }

        var segments = new Table(Start: Word(28), EntryBytes: Half(42), Count: Half(44)); // e_phoff, e_phentsize, e_phnum
        var sections = new Table(Start: Word(32), EntryBytes: Half(46), Count: Half(48)); // e_shoff, e_shentsize, e_shnum

        // A count of zero beside a table means that the real count is too large for the header.
        if (sections is { Count: 0, Start: not 0 })
        {
            return false;
        }

        return TableFits(segments, SegmentEntryBytes, SegmentFits) && TableFits(sections, SectionEntryBytes, SectionFits);
    }

    private bool TableFits(Table table, int entryBytes, Func<int, bool> entryFits)
    {
        if (table.Count == 0)
        {
            return true;
        }

        var isWellFormed = table.EntryBytes == entryBytes && table.Count <= Limits.Sections && Fits(table.Start, table.Count * entryBytes);
        return isWellFormed && Enumerable.Range(0, table.Count).All(i => entryFits((int)table.Start + (i * entryBytes)));
    }

    // p_offset, p_filesz
    private bool SegmentFits(int entry) => Fits(Word(entry + 4), Word(entry + 16));

    // sh_type, sh_offset, sh_size
    private bool SectionFits(int entry) => Word(entry + 4) == NoBitsSection || Fits(Word(entry + 16), Word(entry + 20));

    private bool Fits(long start, long length) => length == 0 || start + length <= content.Length;

    private long Word(int at) => isBigEndian
        ? BinaryPrimitives.ReadUInt32BigEndian(content.AsSpan(at))
        : BinaryPrimitives.ReadUInt32LittleEndian(content.AsSpan(at));

    private int Half(int at) => isBigEndian
        ? BinaryPrimitives.ReadUInt16BigEndian(content.AsSpan(at))
        : BinaryPrimitives.ReadUInt16LittleEndian(content.AsSpan(at));

    private readonly record struct Table(long Start, int EntryBytes, int Count);
}
