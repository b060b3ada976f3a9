using AsmDsl.Analysis;
using AsmDsl.Assembling;
using static AsmDsl.Analysis.FixSite;

namespace AsmDsl.Machines.Anna;

/// <summary>ANNA's way with a constant that does not fit six bits.</summary>
internal sealed class AnnaAdvisor : MachineAdvisor
{
    public override Fix? Repair(FixSite site)
    {
        var mnemonic = site.Node.Mnemonic;
        if (mnemonic is not ("addi" or "lw" or "sw"))
        {
            return null;
        }

        if (site.Value.Number is not { } number || number is < short.MinValue or > ushort.MaxValue)
        {
            return null;
        }

        if (site.Arguments is not [{ Payload: RegisterExpr first } subject, { Payload: RegisterExpr second } source, _])
        {
            return null;
        }

        // The destination can hold the constant, unless the instruction reads it too, or it is r0.
        var isFirstRead = mnemonic == "sw" || first.Value == second.Value;
        var free = isFirstRead || first.Value == 0 ? site.Repairs.FreeRegister(site.Node, first.Class, 3, 2, 1) : first;
        if (free is null)
        {
            return null;
        }

        // Only a signed decimal means the whole word to both lli and lui in both dialects.
        var value = Made(new NumberExpr((short)number, Notation.Decimal));
        var holder = Made(free);
        FixStatement[] load = [site.Write("lli", holder, value), site.Write("lui", holder, value)];
        FixStatement[] use = mnemonic == "addi"
            ? [site.Write("add", subject, source, holder)]
            : [site.Write("add", holder, source, holder), site.Write(mnemonic, subject, holder, Made(NumberExpr.Zero))];
        return site.Replace("Load the constant with lli and lui", [.. load, .. use]);
    }
}
