using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Disassembling;

/// <summary>Divides segments into instructions, data and reserved space. Where no source says which, whatever decodes is code.</summary>
internal sealed class SegmentDivider(LinkedProgram program)
{
    private const int UnmappedDataLength = 16;

    private readonly Image image = program.Image;
    private readonly int unit = program.Machine.Instructions.UnitCells;
    private readonly Disassembler disassembler = new(program.Machine);

    private readonly bool hasSource = program.Image.SourceMap.Entries.Any(entry => entry.Kind == ContentKind.Instruction)
        && program.Modules.Any(module => module.Source is not null);

    public List<Stretch> DivideAll()
    {
        var stretches = new List<Stretch>();
        foreach (var segment in image.Segments)
        {
            var address = segment.Address;
            while (address < segment.End)
            {
                var stretch = StretchAt(segment, address);
                stretches.Add(stretch);
                address += (ulong)stretch.Length;
            }
        }

        return stretches;
    }

    private static bool IsBlank(Segment segment, ulong address, long length)
    {
        var start = (long)(address - segment.Address);
        for (var i = start; i < Math.Min(start + length, segment.Cells.Count); i++)
        {
            if (segment.Cells[i] != segment.Space.Blank)
            {
                return false;
            }
        }

        return true;
    }

    private Stretch StretchAt(Segment segment, ulong address)
    {
        var leftInSegment = (long)(segment.End - address);
        var isStored = address - segment.Address < (ulong)segment.Cells.Count;
        if (!isStored)
        {
            return new Stretch(segment, address, leftInSegment) { IsReserved = true };
        }

        var entry = image.SourceMap.Find(segment.Space, address);
        var leftInEntry = entry is null ? UnmappedDataLength : entry.Length - (long)(address - entry.Address);
        var length = Math.Min(leftInSegment, leftInEntry);
        if (entry?.Kind == ContentKind.Reserved && IsBlank(segment, address, length))
        {
            return new Stretch(segment, address, length) { IsReserved = true };
        }

        return MayBeCode(segment, entry) ? CodeAt(segment, address, leftInSegment) : new Stretch(segment, address, length);
    }

    private bool MayBeCode(Segment segment, SourceMapEntry? entry)
    {
        if (segment.Space != image.Machine.CodeSpace)
        {
            return false;
        }

        return hasSource ? entry?.Kind is null or ContentKind.Instruction : segment.Kind == SectionKind.Code;
    }

    /// <summary>The instruction at an address, or failing that, data up to the next place where one could start.</summary>
    private Stretch CodeAt(Segment segment, ulong address, long leftInSegment)
    {
        var misalignment = (long)(address % (ulong)unit);
        var instruction = misalignment == 0 ? disassembler.Decode(address, at => Stretch.ReadUnit(segment, at, unit)) : null;
        if (instruction is null || instruction.Length > leftInSegment)
        {
            return new Stretch(segment, address, Math.Min(leftInSegment, unit - misalignment));
        }

        // No text gives back ignored bits that the assembler would have written otherwise.
        var fidelity = instruction.IsCanonical ? Fidelity.Labels : Fidelity.Data;
        return new Stretch(segment, address, instruction.Length) { Instruction = instruction, Fidelity = fidelity };
    }
}
