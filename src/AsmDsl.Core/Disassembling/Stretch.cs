using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Disassembling;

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

    /// <summary>Cuts data into parts of at most <paramref name="most"/> cells, so that each label starts one.</summary>
    public IEnumerable<Stretch> Split(long most, List<ulong> sortedLabels)
    {
        var found = sortedLabels.BinarySearch(Address);
        var nextLabel = found >= 0 ? found + 1 : ~found;
        var end = Address + (ulong)Length;
        var start = Address;
        while (start < end)
        {
            var stop = Math.Min(end, start + (ulong)Math.Min(most, Length));
            if (nextLabel < sortedLabels.Count && sortedLabels[nextLabel] <= stop)
            {
                stop = sortedLabels[nextLabel];
                nextLabel++;
            }

            yield return new Stretch(Segment, start, (long)(stop - start)) { IsReserved = IsReserved };
            start = stop;
        }
    }
}
