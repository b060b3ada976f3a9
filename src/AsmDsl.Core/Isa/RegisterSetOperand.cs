namespace AsmDsl.Isa;

/// <summary>
/// Some registers of one class, as a value with a bit for each by its number. A builder has them joined by <c>|</c>.
/// </summary>
internal abstract class RegisterSetOperand(string name, int width, RegisterClass registers, int count, string summary)
    : ValueOperand(name, width, 1, (1L << count) - 1, summary)
{
    public RegisterClass Class { get; } = registers;

    /// <summary>The numbers in a set, from the lowest.</summary>
    public static int[] NumbersIn(long mask)
    {
        var numbers = new List<int>();
        for (var number = 0; number < 32; number++)
        {
            if (((mask >> number) & 1) != 0)
            {
                numbers.Add(number);
            }
        }

        return numbers.ToArray();
    }

    /// <summary>A set as source spells it.</summary>
    public abstract string Write(long mask);

    public sealed override string Format(long value, Disassembler disassembler) => Write(value);
}
