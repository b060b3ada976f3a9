using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The label of adr: the two bits of the opcode that choose add or sub, and then its distance as a rotated constant.</summary>
internal sealed class AdrOperand : ValueOperand
{
    private const ulong Adds = 0b10 << 12, Subtracts = 0b01 << 12;

    private readonly ArmMachine machine;

    public AdrOperand(ArmMachine machine)
        : base("label", 14, int.MinValue, uint.MaxValue, "a label in the same section")
    {
        this.machine = machine;
        IsAddress = true;
    }

    public override bool DependsOnAddress => true;

    public override bool Accepts(ulong raw) => (raw & (Adds | Subtracts)) is Adds or Subtracts;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var distance = PcRelative.DistanceOf(value);
        var field = distance == long.MinValue ? null : RotatedOperand.FieldFor(Math.Abs(distance));
        raw = (distance < 0 ? Subtracts : Adds) | (field ?? 0);
        if (!machine.ReachesOtherSections && PcRelative.CheckSection(value) is { } problem)
        {
            return problem;
        }

        return field is not null ? null : new Problem(
            Rules.OutOfReach,
            $"the label is {Numerals.Decimal(distance)} bytes from pc, but {value.Mnemonic} reaches only a distance that is 8 bits "
            + "rotated by an even count; load the address with ldr =");
    }

    public override long Decode(ulong raw, in FieldSite site)
    {
        long distance = RotatedOperand.ValueOf(raw);
        return PcRelative.TargetOf((raw & Adds) == 0 ? -distance : distance, site);
    }
}
