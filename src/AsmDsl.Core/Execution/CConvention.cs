using AsmDsl.Semantics;

namespace AsmDsl.Execution;

/// <summary>
/// The C convention of a 32-bit machine, described one argument at a time. Whole signatures are planned from that description, and the
/// C library follows it as it reads a format. A <c>float</c> in a 64-bit place is held there as a <c>double</c>, as on PowerPC.
/// </summary>
internal abstract class CConvention : CallingConvention
{
    public sealed override int WordWidth => 32;

    public abstract override Register StackPointer { get; }

    public override bool IsBinding => true;

    /// <summary>What the address of a 64-bit argument in a <c>va_list</c> is a multiple of.</summary>
    public virtual int WideAlignment => 4;

    /// <summary>Where the next argument goes. Moves the cursor past it.</summary>
    public abstract ValuePlaces NextArgument(ref ArgumentCursor cursor, ValueShape shape);

    /// <summary>The registers of a result.</summary>
    public abstract ValuePlaces PlacesOfResult(ValueShape shape);

    /// <summary>At the first instruction of a routine: the address of the instruction that called it.</summary>
    public abstract ulong CallSite(IMachineState state);

    /// <summary>Starts on a <c>va_list</c>, and gives a function that finds the address of each argument in turn.</summary>
    /// <remarks>On most machines the list is just the address of words in a row.</remarks>
    public virtual Func<ValueShape, long> OpenList(IMachineState state, long list) => shape =>
    {
        var address = shape.Width > 32 ? Bits.AlignUp(list, WideAlignment) : list;
        list = address + (shape.Width / 8);
        return address;
    };

    public sealed override CallPlan Plan(IReadOnlyList<ValueShape> arguments, ValueShape? result)
    {
        var cursor = default(ArgumentCursor);
        var places = new List<Place[]>();
        foreach (var argument in arguments)
        {
            places.Add(NextArgument(ref cursor, argument).ToArray());
        }

        return new CallPlan(places, result is { } shape ? PlacesOfResult(shape).ToArray() : [], -FrameBytes(cursor));
    }

    /// <summary>At the first instruction of a routine: the bits of one of its arguments.</summary>
    public ulong Read(IMachineState state, in ValuePlaces places, ValueShape shape)
    {
        if (places.High is { } high)
        {
            return (Read(state, high) << places.Low.Width) | Read(state, places.Low);
        }

        var bits = Read(state, places.Low);
        return IsWidened(shape, places.Low) ? EncodeReal(DecodeReal(bits, 64), 32) : bits;
    }

    public void WriteResult(IMachineState state, ValueShape shape, ulong bits)
    {
        var (low, high) = PlacesOfResult(shape);
        if (IsWidened(shape, low))
        {
            bits = EncodeReal(DecodeReal(bits, 32), 64);
        }

        state[low.Register!] = bits & Bits.Mask(low.Width);
        if (high is { Register: { } register })
        {
            state[register] = bits >> low.Width;
        }
    }

    /// <summary>The bytes that a caller takes from the stack, given what all its arguments have used.</summary>
    protected abstract int FrameBytes(ArgumentCursor used);

    private static bool IsWidened(ValueShape shape, Place place) => shape.IsFloat && shape.Width < place.Width;

    private ulong Read(IMachineState state, Place place) => place.Register is { } register
        ? state[register]
        : state.Load(state.Image.Machine.DataSpace, (uint)(state[StackPointer] + (ulong)place.StackOffset), place.Width / 8);
}
