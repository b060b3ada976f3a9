namespace AsmDsl.Execution;

/// <summary>The scalar types of C on a 32-bit machine.</summary>
internal static class CTypes
{
    /// <summary>An <c>int</c>, a <c>long</c> or a pointer.</summary>
    public static ValueShape Word => new(32);

    public static ValueShape LongLong => new(64);

    public static ValueShape Float => new(32, IsFloat: true);

    public static ValueShape Double => new(64, IsFloat: true);
}
