using AsmDsl.Execution;
using AsmDsl.Semantics;

namespace AsmDsl.Simulation;

/// <summary>How one argument or result travels: its shape, and its places, the most significant first.</summary>
internal sealed record Passing(ValueShape Shape, Place[] Places)
{
    /// <summary>The shape as it travels: a <c>float</c> in a wider register is held there as a <c>double</c>.</summary>
    public ValueShape Shape { get; } = Shape.IsFloat && Places is [{ Register.Role: RegisterRole.Float, Width: 64 }]
        ? Shape with { Width = 64 }
        : Shape;

    public static int CellsOf(Place place, MemorySpace space) => Math.Max(1, place.Width / space.CellBits);

    public void Write(Processor processor, ulong stack, ulong bits)
    {
        var space = processor.Machine.DataSpace;
        for (var i = Places.Length - 1; i >= 0; i--)
        {
            var place = Places[i];
            if (place.Register is { } register)
            {
                processor[register] = bits;
            }
            else
            {
                processor.Poke(stack + (ulong)place.StackOffset, bits, CellsOf(place, space));
            }

            bits >>= place.Width;
        }
    }

    public ulong Read(Processor processor, ulong stack)
    {
        var space = processor.Machine.DataSpace;
        ulong bits = 0;
        foreach (var place in Places)
        {
            var part = place.Register is { } register
                ? processor[register]
                : processor.Memory(space).Peek(stack + (ulong)place.StackOffset, CellsOf(place, space));
            bits = (bits << place.Width) | (part & Bits.Mask(place.Width));
        }

        return bits;
    }
}
