using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>What surrounds a described machine's running program.</summary>
internal sealed class Surroundings(Description description)
{
    public LinkPolicy Linking { get; } = new();

    public CallingConvention Convention { get; } = new NoConvention(description.WordWidth);

    public static Surroundings Read(Description description) => new(description);

    public MachineEnvironment CreateEnvironment() => new();

    public IEnumerable<MemoryRegion> Regions(Image image) =>
        description.Memories.Select(memory => new MemoryRegion(memory.Space, 0, memory.Size, MemoryAccess.All, memory.Space.Name));

    public ulong ReturnAddress(Image image) => description.Code.Size - 1;

    private sealed class NoConvention(int wordWidth) : CallingConvention
    {
        public override int WordWidth => wordWidth;

        public override void Link(IrBuilder e, ulong returnAddress)
        {
        }

        public override Value Unlink(IrBuilder e) => Value.Of(0, wordWidth);

        public override (ulong Start, ulong Length) Scratch(Image image) => default;
    }
}
