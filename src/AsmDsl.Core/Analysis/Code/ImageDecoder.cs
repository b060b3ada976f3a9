using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>Decodes the code of an image as it was assembled, for the analysis and for checked runs. It serves one thread.</summary>
internal sealed class ImageDecoder
{
    private readonly Image image;
    private readonly InstructionSet instructions;
    private readonly Decoder decoder;
    private Segment? lastSegment;

    public ImageDecoder(Image image)
    {
        this.image = image;
        instructions = image.Machine.Instructions;
        decoder = new Decoder(instructions, ReadUnit);
    }

    /// <summary>The instruction at a code address, if the cells there are one. Cells outside the image read as zero.</summary>
    public DecodedInstruction? Decode(ulong address) => decoder.Decode(address)?.In(image);

    /// <summary>Whether the image has a cell at a code address.</summary>
    public bool Contains(ulong address) => SegmentAt(address) is not null;

    private ulong ReadUnit(ulong address) => SegmentAt(address)?.Read(address, instructions.UnitCells) ?? 0;

    private Segment? SegmentAt(ulong address)
    {
        if (lastSegment is null || !lastSegment.Contains(address))
        {
            lastSegment = image.SegmentAt(instructions.Space, address);
        }

        return lastSegment;
    }
}
