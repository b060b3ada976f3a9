using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Arm;

/// <summary>What the operands share that hold a label as its distance from pc.</summary>
internal static class PcRelative
{
    public static long DistanceOf(in FieldValue value)
    {
        var distance = value.Number - (value.Site.Address + ArmCpu.PcOffset);
        return RotatedOperand.IsWord(value.Number) ? (int)distance : distance;
    }

    public static long TargetOf(long distance, in FieldSite site) => (uint)(site.Address + ArmCpu.PcOffset + distance);

    /// <summary>Refuses a label whose distance only the linker could know, as GNU as does.</summary>
    public static Problem? CheckSection(in FieldValue value)
    {
        var label = value.Source is SymbolExpr reference ? reference.Symbol.Value : value.Source;
        if (value.Section is not { } own || (label as PlaceExpr)?.Section == own)
        {
            return null;
        }

        var terms = Relocation.Of(value.Source);
        var other = terms.Places.Select(place => place.Section.Name).FirstOrDefault(name => name != own.Name);
        if (other is null && terms.Externals.Length == 0)
        {
            return null;
        }

        var then = value.Mnemonic is "adr" or "adrl" ? string.Empty : ", and go through that register";
        return new Problem(
            Rules.IllegalOperand,
            $"{value.Mnemonic} reaches only labels in its own section, and this one is in {other ?? "another file"}; "
            + $"load the address with ldr ={then}");
    }
}
