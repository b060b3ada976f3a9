namespace AsmDsl.Sparc;

// A double lies in two registers, so no generated property has it.
public sealed partial class SparcRegisters
{
    /// <summary>Reads the double in an even floating-point register and the next.</summary>
    /// <param name="number">The number of the even register, such as 2 for <c>%f2</c>.</param>
    /// <exception cref="ArgumentOutOfRangeException">No pair starts at that number.</exception>
    public double GetDouble(int number)
    {
        ulong high = simulator.GetRegister<uint>(HalfOfPair(number, 0));
        ulong low = simulator.GetRegister<uint>(HalfOfPair(number, 1));
        return BitConverter.UInt64BitsToDouble((high << 32) | low);
    }

    /// <summary>Writes a double to an even floating-point register and the next.</summary>
    /// <param name="number">The number of the even register, such as 2 for <c>%f2</c>.</param>
    /// <param name="value">The value.</param>
    /// <exception cref="ArgumentOutOfRangeException">No pair starts at that number.</exception>
    public void SetDouble(int number, double value)
    {
        var bits = BitConverter.DoubleToUInt64Bits(value);
        simulator.SetRegister(HalfOfPair(number, 0), (uint)(bits >> 32));
        simulator.SetRegister(HalfOfPair(number, 1), (uint)bits);
    }

    private static string HalfOfPair(int number, int half) => number is >= 0 and <= 30 && int.IsEvenInteger(number)
        ? FormattableString.Invariant($"%f{number + half}")
        : throw new ArgumentOutOfRangeException(nameof(number), number, "A double starts in an even register, from 0 to 30.");
}
