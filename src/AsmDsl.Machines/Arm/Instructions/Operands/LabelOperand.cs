using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Arm;

/// <summary>The label of a load or store, or its literal, as an offset from pc.</summary>
internal sealed class LabelOperand : OffsetOperand
{
    private readonly ArmMachine machine;
    private readonly int scale;

    public LabelOperand(ArmMachine machine, int bits, int scale)
        : base(bits, scale, "label", "a label in the same section")
    {
        this.machine = machine;
        this.scale = scale;
        IsAddress = true;
    }

    public override bool DependsOnAddress => true;

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadExpression(scanner);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = 0;
        if (!machine.ReachesOtherSections && PcRelative.CheckSection(value) is { } problem)
        {
            return problem;
        }

        var distance = PcRelative.DistanceOf(value);
        var isLiteral = ArmPool.IsLiteral(value.Source);
        if (distance < Minimum || distance > Maximum)
        {
            var advice = isLiteral ? "put a pool nearer with .ltorg, after a return or a branch" : "load its address with ldr =";
            return new Problem(
                Rules.OutOfReach,
                $"the {(isLiteral ? "literal pool" : "label")} is {Numerals.Decimal(distance)} bytes from pc, but {value.Mnemonic} reaches "
                + $"{Numerals.Decimal(Minimum)} to {Numerals.Decimal(Maximum)}; {advice}");
        }

        // GNU as subtracts a distance of zero only for the literal of an integer load.
        raw = FieldFor(distance, subtractsZero: isLiteral && scale == 1);
        return distance % scale == 0 ? null : MisalignedTarget(value, scale);
    }

    public override long Decode(ulong raw, in FieldSite site) => PcRelative.TargetOf(base.Decode(raw, site), site);

    public override string Format(long value, Disassembler disassembler) => disassembler.FormatAddress(value);
}
