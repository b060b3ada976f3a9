using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Anna;

/// <summary>
/// Arguments go on the stack, the return address in r5 and the result in r4. At entry r7 points to the word for the caller's frame
/// pointer, and argument n is n words above it. The stack grows up in ANNA 2.0, so the arguments are in the new frame. In ANNA+ it
/// grows down, and they have been pushed.
/// </summary>
internal sealed class AnnaConvention(Register[] r, bool growsDown) : CallingConvention
{
    public const int StackStart = 0x8000;

    private const ulong ScratchStart = 0xC000;
    private const ulong ScratchEnd = 0xFF00;

    public override int WordWidth => 16;

    public override Register StackPointer => r[7];

    public Register FramePointer => r[6];

    public override IReadOnlyList<Register> ResultRegisters => [r[4]];

    public override IReadOnlyList<Register> CalleeSaved => [FramePointer];

    public override CallPlan? Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
    {
        if (result?.Width > WordWidth || arguments.Any(shape => shape.Width > WordWidth))
        {
            return null;
        }

        var places = arguments.Select((_, i) => new[] { Place.OnStack(i + 1, WordWidth) });
        var stackAdjustment = growsDown ? -arguments.Count : 0;
        return new CallPlan([.. places], result is null ? [] : [Place.In(r[4])], stackAdjustment);
    }

    public override Value Unlink(IrBuilder e) => e[r[AnnaInstructions.ReturnRegister]];

    public override void Link(IrBuilder e, ulong returnAddress) => e[r[AnnaInstructions.ReturnRegister]] = (long)returnAddress;

    public override (ulong Start, ulong Length) Scratch(Image image)
    {
        var start = Math.Max(ScratchStart, image.EndOf(image.Machine.DataSpace));
        return start < ScratchEnd ? (start, ScratchEnd - start) : default;
    }
}
