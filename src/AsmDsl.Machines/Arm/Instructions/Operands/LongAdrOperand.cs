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

    /// <summary>The fields of two constants whose sum is a distance: two bytes of it, at the least rotation that leaves only two.</summary>
    private static ulong? Split(uint distance)
    {
        for (var rotation = 0; rotation < 16; rotation++)
        {
            var bits = RotatedOperand.RotateRight(distance, 32 - (2 * rotation));
            for (var place = 1; place < 4 && (byte)bits != 0; place++)
            {
                var high = bits >> (8 * place);
                if (high <= byte.MaxValue && ((high << (8 * place)) | (byte)bits) == bits)
                {
                    var highRotation = (rotation - (4 * place)) & 15;
                    return ((ulong)rotation << 20) | ((ulong)(byte)bits << 12) | ((ulong)highRotation << 8) | high;
                }
            }
        }

        return null;
    }
}
