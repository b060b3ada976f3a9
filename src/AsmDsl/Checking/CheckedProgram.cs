using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;

namespace AsmDsl.Checking;

/// <summary>What the checked version of an image adds to the plain one. All its machines share it.</summary>
internal sealed class CheckedProgram : IInstrumentation
{
    private readonly Image image;
    private readonly ShadowLayout shadows;

    public CheckedProgram(Image image)
    {
        this.image = image;
        shadows = new ShadowLayout(image);
        Spaces =
        [
            new ShadowPages(shadows.Cells, image),
            new ImagePages(shadows.Frames, image, []),
            new ImagePages(shadows.OriginCounts, image, []),
        ];
    }

    public int SlotCount => shadows.SlotCount;

    public IReadOnlyList<ImagePages> Spaces { get; }

    public Op[] Instrument(Op[] ops, DecodedInstruction? instruction, bool fetchesItself) =>
        CheckInstrumenter.Instrument(image, shadows, ops, instruction, fetchesItself);

    public IAccessMonitor CreateMonitor(Processor processor, Span<ulong> slots) => new Checker(processor, shadows, slots);
}
