using AsmDsl.Analysis;
using AsmDsl.Assembling;

namespace AsmDsl.Machines.Sic;

/// <summary>Offers format 4 where format 3 does not reach.</summary>
internal sealed class SicAdvisor : MachineAdvisor
{
    // There is no instruction that halts. Filters and animations simply loop.
    public override bool MayRunForever => true;

    public override Fix? Repair(FixSite site)
    {
        var fitsFormat4 = site.Value.Number is null or (>= 0 and < 1 << 20);
        if (!fitsFormat4 || site.Code.Machine.Instructions.Find("+" + site.Statement.Form.Mnemonic) is not [var extended, ..])
        {
            return null;
        }

        return site.Replace($"Use {extended.Mnemonic} (format 4)", new Statement(extended, site.Arguments, default));
    }
}
