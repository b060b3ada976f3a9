using AsmDsl.Analysis;
using AsmDsl.Assembling;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.Anna;

/// <summary>ANNA's way with a constant that does not fit six bits.</summary>
internal sealed class AnnaAdvisor : MachineAdvisor
{
    public override Fix? Repair(FixSite site)
    {
        if (site.Node.Mnemonic is not ("addi" or "lw" or "sw") || site.Value.Number is not (>= short.MinValue and <= ushort.MaxValue and var number)
            || site.Arguments is not [{ Payload: RegisterExpr first } subject, { Payload: RegisterExpr second } source, _])
        {
            return null;
        }

        var isFree = site.Node.Mnemonic != "sw" && first.Value != second.Value && first.Value != 0;
        if ((isFree ? first : site.Repairs.FreeRegister(site.Node, first.Class, 3, 2, 1)) is not { } free)
        {
            return null;
        }

        // Only a signed decimal means the whole word to both lli and lui in both dialects.
        var (holder, value) = (Made(free), Made(new NumberExpr((short)number, Notation.Decimal)));
        FixStatement[] use = site.Node.Mnemonic == "addi"
            ? [site.Write("add", subject, source, holder)]
            : [site.Write("add", holder, source, holder), site.Write(site.Node.Mnemonic, subject, holder, Made(NumberExpr.Zero))];
        return site.Replace("Load the constant with lli and lui", [site.Write("lli", holder, value), site.Write("lui", holder, value), .. use]);
    }
}
