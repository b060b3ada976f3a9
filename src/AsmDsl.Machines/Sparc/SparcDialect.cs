using AsmDsl.Assembling;
using AsmDsl.Machines.Gnu;

namespace AsmDsl.Machines.Sparc;

/// <summary>SPARC assembly as GNU as reads it.</summary>
internal class SparcDialect : GnuDialect
{
    private static readonly ExprFunction High = new("%hi", "The high 22 bits of a word, for sethi.", value => (value >> 10) & 0x3FFFFF);
    private static readonly ExprFunction Low = new("%lo", "The low 10 bits of a word, which sethi leaves clear.", value => value & 0x3FF);

    public SparcDialect()
    {
        LineComments = ["!"];
        Functions = [High, Low];
    }
}
