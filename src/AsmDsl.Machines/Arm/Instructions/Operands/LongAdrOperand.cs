using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>
/// The label of adrl, which adds its distance from pc in two instructions. The field is two of <see cref="AdrOperand"/>'s: the
/// bits that choose add or sub, and the two rotated constants.
/// </summary>
internal sealed class LongAdrOperand : ValueOperand
{
    private const ulong Adds = 0b10 << 24, Subtracts = 0b01 << 24;

    private readonly ArmMachine machine;

    public LongAdrOperand(ArmMachine machine)
        : base("label", 26, int.MinValue, uint.MaxValue, "a label in the same section")
    {
        this.machine = machine;
        IsAddress = true;
    }

    public override bool DependsOnAddress => true;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var distance = PcRelative.DistanceOf(value);
        var fields = RotatedOperand.IsWord(distance) ? Split((uint)Math.Abs(distance)) : null;
        raw = (distance < 0 ? Subtracts : Adds) | (fields ?? 0);
        if (!machine.ReachesOtherSections && PcRelative.CheckSection(value) is { } problem)
        {
            return problem;
        }

        return fields is not null ? null : new Problem(
            Rules.OutOfReach,
            $"the label is {Numerals.Decimal(distance)} bytes from pc, which two instructions cannot add; load the address with ldr =");
    }

    /// <summary>The fields of two constants whose sum is a distance, the lower one first.</summary>
    private static ulong? Split(uint distance)
    {
        if (RotatedOperand.FieldFor(distance) is { } whole)
        {
            return whole << 12;
        }

        var lowest = 0;
        while ((distance & (3u << lowest)) == 0)
        {
            lowest += 2;
        }

        var low = distance & (0xFFu << lowest);
        return (RotatedOperand.FieldFor(low) << 12) | RotatedOperand.FieldFor(distance - low);
    }
}
