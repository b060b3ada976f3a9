using AsmDsl.Describing.State;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Running;

/// <summary>The calling convention of a described machine.</summary>
internal sealed class DescribedConvention : CallingConvention
{
    private readonly ConventionReader rules;
    private readonly Linkage linkage;
    private readonly FreeMemory free;
    private readonly DescribedMemory data;

    public DescribedConvention(Description description, ConventionReader rules, Linkage linkage, FreeMemory free)
    {
        this.rules = rules;
        this.linkage = linkage;
        this.free = free;
        data = description.Data;
        WordWidth = description.WordWidth;
        PoppedByReturn = rules.StackPointer is { } pointer ? linkage.PushedFrom(pointer) : 0;
    }

    public override int WordWidth { get; }

    public override Register? StackPointer => rules.StackPointer;

    public override int PoppedByReturn { get; }

    public override IReadOnlyList<Register> ArgumentRegisters => rules.Arguments;

    public override IReadOnlyList<Register> ResultRegisters => rules.Results;

    public override IReadOnlyList<Register> CalleeSaved => rules.Preserved;

    public override IReadOnlyList<Register> CallerSaved => rules.Temporary;

    private int WordCells => Math.Min(data.MostCells, (WordWidth + data.Space.CellBits - 1) / data.Space.CellBits);

    public override int? RealWidth(bool isDouble) => WordWidth >= 32 ? (isDouble ? 64 : 32) : null;

    public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
    {
        var registers = new Queue<Register>(rules.Arguments);
        var firstOnStack = rules.FirstOnStack ?? PoppedByReturn;
        var stackCells = 0;
        var places = new List<Place[]>();
        foreach (var shape in arguments)
        {
            if (Take(registers, shape) is { } inRegisters)
            {
                places.Add(inRegisters);
                continue;
            }

            var words = (shape.Width + WordWidth - 1) / WordWidth;
            var cells = words * WordCells;
            if (!rules.HasStackArguments || cells > data.MostCells)
            {
                return null;
            }

            places.Add([Place.OnStack(firstOnStack + stackCells, cells * data.Space.CellBits)]);
            stackCells += cells;
        }

        var resultPlaces = result is { } wanted ? Take(new Queue<Register>(rules.Results), wanted) : [];
        var room = stackCells > 0 ? Math.Max(firstOnStack, PoppedByReturn) + stackCells : PoppedByReturn;
        return resultPlaces is null ? null : new CallPlan(places, resultPlaces, -room);
    }

    /// <summary>A plan has made room for the return address already, and the description's link makes it again.</summary>
    public override void Link(IrBuilder e, ulong returnAddress)
    {
        if (PoppedByReturn != 0)
        {
            e[StackPointer!] += PoppedByReturn;
        }

        linkage.Link(e, returnAddress);
    }

    public override Value Unlink(IrBuilder e) => linkage.Unlink(e);

    // The ends of free memory are left alone, because programs keep their own buffers and stacks there.
    public override (ulong Start, ulong Length) Scratch(Image image) =>
        free.LargestDataGap(image, WordWidth) is var (start, length) ? (start + (length / 8), length / 4 * 3) : default;

    /// <summary>A stack pointer at the end of free memory from which the stack grows.</summary>
    public ulong StackFor(Image image)
    {
        var (start, length) = free.LargestDataGap(image, StackPointer!.Width);
        var word = (ulong)WordCells;
        return PoppedByReturn < 0 || length < 2 * word ? ((start / word) + 1) * word : (((start + length) / word) - 1) * word;
    }

    /// <summary>Takes as many registers as a value needs, the most significant first. If too few are left, it uses them up.</summary>
    private static Place[]? Take(Queue<Register> registers, ValueShape shape)
    {
        var places = new List<Place>();
        for (var bits = 0; bits < shape.Width; bits += places[places.Count - 1].Width)
        {
            if (registers.Count == 0)
            {
                return null;
            }

            places.Add(Place.In(registers.Dequeue()));
        }

        return [.. places];
    }
}
