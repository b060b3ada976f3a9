using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Disassembling;

/// <summary>The ways to write an instruction, from the most readable to the one that is sure to give its bits.</summary>
internal enum Fidelity
{
    Labels,
    Numbers,

    /// <summary>The real instruction instead of an alias, again with numbers.</summary>
    Literal,
    Data,
}

/// <summary>Cells of a segment that become one statement, or for data a few.</summary>
internal sealed class Stretch(Segment segment, ulong address, long length)
{
    public Segment Segment { get; } = segment;

    public ulong Address { get; } = address;

    public long Length { get; } = length;

    public DecodedInstruction? Instruction { get; init; }

    public Fidelity Fidelity { get; set; } = Fidelity.Data;

    /// <summary>Whether its cells are zeros that nothing stored.</summary>
    public bool IsReserved { get; init; }

    public ulong this[long index] => Segment.Cells[(long)(Address - Segment.Address) + index];

    public static ulong ReadUnit(Segment segment, ulong address, int cells) =>
        segment.Contains(address) ? segment.Read(address, cells) : 0;

    /// <summary>Divides a segment into instructions, data and reserved space. Where no source says which is which, whatever decodes is code.</summary>
    public static List<Stretch> Divide(Image image, Segment segment, Disassembler disassembler, bool hasSource)
    {
        var (stretches, unit) = (new List<Stretch>(), image.Machine.Instructions.UnitCells);
        var mayBeCode = segment.Space == image.Machine.CodeSpace && (hasSource || segment.Kind == SectionKind.Code);
        for (var address = segment.Address; address < segment.End; address += (ulong)stretches[stretches.Count - 1].Length)
        {
            var (entry, left) = (image.SourceMap.Find(segment.Space, address), (long)(segment.End - address));
            var inEntry = entry is { } found ? Math.Min(left, (long)(found.Address - address) + found.Length) : 0;
            var isStored = address - segment.Address < (ulong)segment.Cells.Count;
            if (!isStored || (entry?.Kind == ContentKind.Reserved && IsZero(segment, address, inEntry)))
            {
                stretches.Add(new Stretch(segment, address, isStored ? inEntry : left) { IsReserved = true });
                continue;
            }

            var isCode = mayBeCode && (!hasSource || entry?.Kind is null or ContentKind.Instruction);
            var instruction = isCode && address % (ulong)unit == 0 ? disassembler.Decode(address, at => ReadUnit(segment, at, unit)) : null;
            stretches.Add(instruction?.Length <= left
                ? new Stretch(segment, address, instruction.Length) { Instruction = instruction, Fidelity = instruction.IsCanonical ? Fidelity.Labels : Fidelity.Data }
                : new Stretch(segment, address, isCode ? Math.Min(left, unit - (long)(address % (ulong)unit)) : inEntry > 0 ? inEntry : Math.Min(left, 16)));
        }

        return stretches;
    }

    /// <summary>Cuts data into parts of at most <paramref name="most"/> cells, so that each label starts one.</summary>
    public IEnumerable<Stretch> Split(long most, List<ulong> sortedLabels)
    {
        var found = sortedLabels.BinarySearch(Address);
        var (next, end) = (found >= 0 ? found : ~found, Address + (ulong)Length);
        for (var start = Address; start < end;)
        {
            next += next < sortedLabels.Count && sortedLabels[next] == start ? 1 : 0;
            var stop = Math.Min(Math.Min(end, start + (ulong)Math.Min(most, Length)), next < sortedLabels.Count ? sortedLabels[next] : end);
            yield return new Stretch(Segment, start, (long)(stop - start)) { IsReserved = IsReserved };
            start = stop;
        }
    }

    private static bool IsZero(Segment segment, ulong address, long length)
    {
        var start = (long)(address - segment.Address);
        for (var i = start; i < Math.Min(start + length, segment.Cells.Count); i++)
        {
            if (segment.Cells[i] != 0)
            {
                return false;
            }
        }

        return true;
    }
}
