using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Arm;

/// <summary>The target of a branch, in words from pc.</summary>
internal sealed class BranchOperand : RelativeOperand
{
    public BranchOperand()
        : base("target", 24, RelativeTo.Instruction, 4, 32, "where to go") => Advice = "load the address with ldr =, and use bx or blx";

    public override object? Read(Scanner scanner)
    {
        ImmediateOperand.SkipPrefix(scanner);
        var target = base.Read(scanner);

        // Everything is linked statically, so a call through the linkage table is a plain one.
        scanner.TryLiteral("(plt)");
        return target;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw) => base.Encode(value with { Site = AtPc(value.Site) }, out raw);

    public override long Decode(ulong raw, in FieldSite site) => base.Decode(raw, AtPc(site));

    private static FieldSite AtPc(in FieldSite site) => site with { Address = site.Address + ArmCpu.PcOffset };
}
