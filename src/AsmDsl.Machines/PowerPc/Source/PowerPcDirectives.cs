using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The directives of GNU as for PowerPC, where <c>.word</c> is 16 bits and <c>.align</c> takes a power of two.</summary>
internal static class PowerPcDirectives
{
    private const ulong Nop = 0x60000000, Branch = 0x48000000;
    private const int MostBytesOfNops = 16;

    public static void AddTo(InstructionSet set)
    {
        var gnu = new GnuDirectives(set, Nop) { AfterNops = BranchOverNops };
        gnu.AddSections();
        gnu.AddSymbols();
        gnu.AddStrings();
        gnu.AddSpace();
        gnu.AddPowerAlignment(".align");
        gnu.AddByteAlignment(".balign");
        gnu.AddData(1, "byte", ".byte");
        gnu.AddData(2, "halfword", ".short", ".word", ".hword", ".2byte");
        gnu.AddData(4, "word", ".long", ".int", ".4byte");
        gnu.AddData(8, "doubleword", ".quad", ".llong", ".8byte");
        var real = new RealOperand("value", "a floating-point number");
        gnu.AddReals(FloatFormat.Single, real, ".float", ".single");
        gnu.AddReals(FloatFormat.Double, real, ".double");
        gnu.AddIgnored(".file", ".ident", ".type", ".size", ".hidden", ".protected", ".internal", ".machine", ".gnu_attribute");
        gnu.AddIgnored(".loc", ".stabs", ".stabn", ".stabd", ".version", ".line", ".abiversion");
        gnu.AddIgnored(".func", ".endfunc", ".list", ".nolist", ".title", ".sbttl", ".eject", ".psize");
        set.Directive(".end", "", "Ends the source.", (layout, _) => layout.HasEnded = true).TextOnly();
    }

    private static void BranchOverNops(Section section, long start)
    {
        var length = section.Position - start;
        if (length > MostBytesOfNops && start % 4 == 0)
        {
            section.Cells.Write(start, Branch | (ulong)length, 4);
        }
    }
}
