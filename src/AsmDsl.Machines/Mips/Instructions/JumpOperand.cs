using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>The target of j and jal. SPIM and MARS assemble one between .text and .ktext, though it goes somewhere else.</summary>
internal sealed class JumpOperand() : PagedOperand("target", 26, 4, 32, "where to go")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        var isAcross = (value.Number ^ value.Site.Address) >> 28 == MipsLayout.KernelText >> 28;
        if (!isAcross || value.Number % 4 != 0)
        {
            return problem;
        }

        var reached = Numerals.Hex((ulong)Decode(raw, value.Site), 8);
        return new Problem(Rules.MisleadingSource,
            $"{value.Mnemonic} cannot pass between .text and .ktext, so this goes to 0x{reached}{AdviceClause()}");
    }
}
