using System.Numerics;
using AsmDsl.Runtime;

namespace AsmDsl.Simulation;

/// <summary>Moves values and arrays whose type is known only at run time, without reflection.</summary>
internal abstract class BoxedValues
{
    private static readonly BoxedValues[] All =
    [
        new Typed<int>(), new Typed<uint>(), new Typed<short>(), new Typed<ushort>(), new Typed<sbyte>(), new Typed<byte>(),
        new Typed<long>(), new Typed<ulong>(), new Typed<bool>(), new Typed<char>(), new Typed<float>(), new Typed<double>(),
        new Typed<BigInteger>(),
    ];

    /// <summary>The mover for a scalar type, or for flat arrays of it.</summary>
    public static BoxedValues Of(Type type) => Array.Find(All, candidate => candidate.Handles(type))
        ?? throw new NotSupportedException($"A machine cannot hold a {type.Name}. Use numbers, bool or char, or flat arrays of them.");

    public abstract object? FromBits(Processor processor, ulong bits, int width);

    public abstract long Pass(ref RoutineCall call, Array array);

    public abstract void CopyOut(SimulatorMemory memory, long address, Array array);

    protected abstract bool Handles(Type type);

    private sealed class Typed<T> : BoxedValues
    {
        public override object? FromBits(Processor processor, ulong bits, int width) => Scalars.FromBits<T>(processor, bits, width);

        public override long Pass(ref RoutineCall call, Array array) => call.PassSpan<T>((T[])array);

        public override void CopyOut(SimulatorMemory memory, long address, Array array) =>
            memory.View<T>(address, array.Length).CopyTo((T[])array);

        protected override bool Handles(Type type) => type == typeof(T) || type == typeof(T[]);
    }
}
