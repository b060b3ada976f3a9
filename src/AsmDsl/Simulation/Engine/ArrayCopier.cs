using System.Numerics;

namespace AsmDsl.Simulation;

/// <summary>Moves an array whose element type is known only at run time, without reflection.</summary>
internal abstract class ArrayCopier
{
    private static readonly ArrayCopier[] All =
    [
        new Of<int>(), new Of<uint>(), new Of<short>(), new Of<ushort>(), new Of<sbyte>(), new Of<byte>(), new Of<long>(), new Of<ulong>(),
        new Of<bool>(), new Of<char>(), new Of<float>(), new Of<double>(), new Of<BigInteger>(),
    ];

    protected abstract Type ArrayType { get; }

    public static ArrayCopier For(Array array) => Array.Find(All, copier => copier.ArrayType == array.GetType())
        ?? throw new NotSupportedException($"A machine cannot hold a {array.GetType().Name}. Use a flat array of numbers, bool or char.");

    public abstract long Pass(ref Runtime.RoutineCall call, Array array);

    public abstract void CopyOut(SimulatorMemory memory, long address, Array array);

    private sealed class Of<T> : ArrayCopier
    {
        protected override Type ArrayType => typeof(T[]);

        public override long Pass(ref Runtime.RoutineCall call, Array array) => call.PassSpan<T>((T[])array);

        public override void CopyOut(SimulatorMemory memory, long address, Array array) => memory.View<T>(address, array.Length).CopyTo((T[])array);
    }
}
