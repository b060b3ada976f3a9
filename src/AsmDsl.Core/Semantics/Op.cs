namespace AsmDsl.Semantics;

/// <summary>One operation. Its operands and guard are positions of earlier ones in the same block, or <see cref="None"/>.</summary>
/// <param name="Kind">What it does.</param>
/// <param name="Width">The width of the result.</param>
/// <param name="OperandWidth">The width of A.</param>
/// <param name="A">The first operand.</param>
/// <param name="B">The second operand.</param>
/// <param name="C">The third operand.</param>
/// <param name="Guard">For an effect: the one-bit value that must be set for it to happen.</param>
/// <param name="Immediate">A constant that the kind explains.</param>
/// <param name="Target">The register, space, service or the like that the kind explains.</param>
internal readonly record struct Op(
    OpKind Kind, byte Width, byte OperandWidth, short A, short B, short C, short Guard, ulong Immediate, object? Target)
{
    public const short None = -1;

    public bool IsEffect => Kind >= OpKind.Write;

    public bool IsGuarded => Guard != None;

    public Register Register => (Register)Target!;

    public MemorySpace Space => (MemorySpace)Target!;

    public int Cells => (int)Immediate;

    /// <summary>Sets the flags of its operands and its guard, among one flag for each operation of its block.</summary>
    public void MarkOperands(bool[] flags)
    {
        Mark(A);
        Mark(B);
        Mark(C);
        Mark(Guard);

        void Mark(short index)
        {
            if (index != None)
            {
                flags[index] = true;
            }
        }
    }
}
