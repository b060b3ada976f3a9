using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Arm;

/// <summary>The directives of GNU as for ARM. Every id has them, because the builder uses them.</summary>
internal static class ArmGnuDirectives
{
    private const ulong Nop = 0xE320F000;

    private static readonly ValueOperand Word = ValueOperand.Either("value", 32, "word");

    public static void AddTo(InstructionSet set)
    {
        var gnu = new GnuDirectives(set, Nop) { LastCommaAddsZero = true, PowerForZero = 2 };
        gnu.AddSections();
        gnu.AddSymbols();
        gnu.AddStrings();
        gnu.AddSpace();
        gnu.AddPowerAlignment(".align");
        gnu.AddFixedAlignment(".align", 4);
        gnu.AddByteAlignment(".balign");
        gnu.AddFixedAlignment(".even", 2).TextOnly();
        gnu.AddData(1, "byte", ".byte", ".dc.b");
        gnu.AddData(2, "halfword", ".hword", ".short", ".2byte", ".dc.w");
        gnu.AddData(4, "word", ".word", ".long", ".int", ".4byte", ".dc.l");
        gnu.AddData(8, "doubleword", ".quad", ".8byte");
        var real = new RealOperand("value", "a floating-point number");
        gnu.AddReals(FloatFormat.Single, real, ".float", ".single");
        gnu.AddReals(FloatFormat.Double, real, ".double");
        gnu.AddIgnored(".syntax", ".arm", ".cpu", ".fpu", ".arch", ".arch_extension", ".object_arch", ".eabi_attribute");
        gnu.AddIgnored(".file", ".ident", ".type", ".size", ".hidden", ".protected", ".internal", ".loc", ".func", ".endfunc");
        gnu.AddIgnored(".fnstart", ".fnend", ".save", ".vsave", ".pad", ".setfp", ".movsp", ".cantunwind", ".personality");
        gnu.AddIgnored(".list", ".nolist", ".title", ".sbttl", ".eject", ".psize");

        set.Directive(".ltorg", "", "Emits the constants that ldr = has needed since the last pool.", (layout, _) => ArmPool.Emit(layout));
        set.Synonym(".pool", ".ltorg", textOnly: true);
        set.Directive(".end", $"{new RestOperand("rest")}", "Ends the source.", ModuleDirectives.End).TextOnly();
        AddRawInstructions(set);
        AddOffsetTableEntries(set);
    }

    private static void AddRawInstructions(InstructionSet set)
    {
        var words = new ListOperand("words", Word);
        set.Directive(".inst", $"{words}", "Emits each number as an instruction.", (layout, s) =>
        {
            foreach (var item in s[words].Items)
            {
                layout.Fill(1, (uint)(layout.Constant(item, int.MinValue, uint.MaxValue, "word") ?? 0), 4, ContentKind.Instruction);
            }
        }).TextOnly();
    }

    /// <summary>Position-independent code loads the address of outside data from a table, which is at zero here.</summary>
    private static void AddOffsetTableEntries(InstructionSet set)
    {
        var symbol = ValueOperand.Any("symbol", "the symbol whose address is wanted");
        set.Directive(".word", $"{symbol}(GOT)", "Emits the address of a word that holds an address.", (layout, s) =>
        {
            var resume = layout.Section;
            layout.UseSection(".got", SectionKind.Data);
            layout.Align(4);
            var entry = new PlaceExpr(layout.Section, layout.Section.Position);
            layout.EmitValue(Word, s[symbol]);
            layout.UseSection(resume);
            layout.EmitValue(Word, s[symbol] with { Payload = entry });
        }).TextOnly();
    }
}
