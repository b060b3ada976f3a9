using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>Synthetic instructions and directives, encoded as GNU as does.</summary>
internal sealed class SparcSynthetics(SparcMachine machine, SparcOperands operands) : SparcTable(machine, operands)
{
    private const ulong Nop = 0x01000000;

    public override void Add()
    {
        AddOneWord();
        AddSet();
        AddDirectives();
    }

    private void AddOneWord()
    {
        var value = Operands.Simm13;
        var state = Operands.State;
        var rs2 = Operands.Rs2;
        Set.Alias("nop", "", "00 00000 100 0000000000000000000000", "Does nothing.").Preferred();
        Set.Alias("ret", "", "10 00000 111000 11111 1 0000000001000",
            "Returns from a routine that did a save, after the delay slot.").Preferred();
        Set.Alias("retl", "", "10 00000 111000 01111 1 0000000001000", "Returns from a leaf routine, after the delay slot.").Preferred();
        Set.Alias("jmp", $"{Address}", $"10 00000 111000 {Address}", "Jumps, after the delay slot.").Preferred();
        Set.Alias("save", "", "10 00000 111100 00000 0 00000000 00000", "Moves to a new register window.").Preferred();
        Set.Alias("restore", "", "10 00000 111101 00000 0 00000000 00000", "Moves back to the caller's register window.").Preferred();

        Set.Alias("cmp", $"{Rs1}, {Source}", $"10 00000 010100 {Rs1} {Source}",
            "Sets the condition codes from the first operand less the second.").Preferred();
        var test = Machine.TestsSecondRegister
            ? (Pattern)$"10 00000 010010 00000 0 00000000 {Rs1}"
            : (Pattern)$"10 00000 010010 {Rs1} 0 00000000 00000";
        Set.Alias("tst", $"{Rs1}", test, "Sets the condition codes from a register.").Preferred();
        Set.Alias("btst", $"{Rs1}, {Source}", $"10 00000 010001 {Rs1} {Source}",
            "Sets the condition codes from the bits that both operands have.");
        Set.Alias("btst", $"{value}, {Rs1}", $"10 00000 010001 {Rs1} 1 {value}", "Sets the condition codes from some bits of a register.");
        Set.Alias("bset", $"{Source}, {Rd}", $"10 {Rd} 000010 {Rd} {Source}", "Sets some bits of a register.");
        Set.Alias("bclr", $"{Source}, {Rd}", $"10 {Rd} 000101 {Rd} {Source}", "Clears some bits of a register.");
        Set.Alias("btog", $"{Source}, {Rd}", $"10 {Rd} 000011 {Rd} {Source}", "Flips some bits of a register.");

        Set.Alias("clr", $"{Rd}", $"10 {Rd} 000010 00000 0 00000000 00000", "Sets a register to zero.").Preferred();
        Set.Alias("clr", $"[{Address}]", $"11 00000 000100 {Address}", "Sets a word in memory to zero.");
        Set.Alias("clrh", $"[{Address}]", $"11 00000 000110 {Address}", "Sets a halfword in memory to zero.");
        Set.Alias("clrb", $"[{Address}]", $"11 00000 000101 {Address}", "Sets a byte in memory to zero.");

        Set.Alias("mov", $"{Source}, {Rd}", $"10 {Rd} 000010 00000 {Source}", "Copies a register or a 13-bit constant.").Preferred();
        Set.Alias("mov", $"{state}, {Rd}", $"10 {Rd} 1010 {state} 00000000000000", "Reads a state register.");
        Set.Alias("mov", $"{Source}, {state}", $"10 {state:4-0} 1100 {state:6-5} 00000 {Source}", "Writes a state register.");
        Set.Alias("wr", $"{Source}, {state}", $"10 {state:4-0} 1100 {state:6-5} 00000 {Source}", "Writes a state register.");

        Set.Alias("not", $"{Rs1}, {Rd}", $"10 {Rd} 000111 {Rs1} 0 00000000 00000", "Copies a register with every bit flipped.");
        Set.Alias("not", $"{Rd}", $"10 {Rd} 000111 {Rd} 0 00000000 00000", "Flips every bit of a register.");
        Set.Alias("neg", $"{rs2}, {Rd}", $"10 {Rd} 000100 00000 0 00000000 {rs2}", "Copies the negation of a register.");
        Set.Alias("neg", $"{Rd}", $"10 {Rd} 000100 00000 0 00000000 {Rd}", "Negates a register.");

        // The offset table is at zero, so its entry for a symbol need not be loaded: the sum is the address.
        var sum = Operands.RegisterAddress;
        var symbol = ValueOperand.Any("symbol", "the symbol whose address is wanted");
        Set.Alias("ld", $"[{sum}], {Rd}, %gdop({symbol})", $"10 {Rd} 000000 {sum:9-5} 0 00000000 {sum:4-0}",
            "Finds an address in position-independent code.").TextOnly();

        Step("inc", 0b000000, "Adds {0} to a register.");
        Step("inccc", 0b010000, "Adds {0} to a register, and sets the condition codes.");
        Step("dec", 0b000100, "Subtracts {0} from a register.");
        Step("deccc", 0b010100, "Subtracts {0} from a register, and sets the condition codes.");

        void Step(string mnemonic, int op3, string summary)
        {
            Set.Alias(mnemonic, $"{Rd}", $"10 {Rd} {op3:6} {Rd} 1 0000000000001", summary.Replace("{0}", "one"));
            Set.Alias(mnemonic, $"{value}, {Rd}", $"10 {Rd} {op3:6} {Rd} 1 {value}", summary.Replace("{0}", "a constant"));
        }
    }

    private void AddSet()
    {
        var value = ValueOperand.Any("value", "any 32-bit value or address");
        var low = new Expansion($"or %g0, {value}, {Rd}");
        var high = new Expansion($"sethi %hi({value}), {Rd}");
        var both = new Expansion($"sethi %hi({value}), {Rd}; or {Rd}, %lo({value}), {Rd}");
        const string Summary = "Puts any 32-bit value in a register: in one word if the value is known and allows it, otherwise in two.";
        Set.Synthetic("set", $"{value}, {Rd}", Summary, (layout, s) =>
        {
            if (s[value].Value is not (NumberExpr or LargeNumberExpr))
            {
                both.Emit(layout, s.Span, operand => s[operand]);
                return;
            }

            var number = layout.Constant(s[value], int.MinValue, uint.MaxValue, "32-bit value") ?? 0;
            var expansion = (int)number switch
            {
                >= -4096 and <= 4095 => low,
                _ when (number & 0x3FF) == 0 => high,
                _ => both,
            };
            expansion.Emit(layout, s.Span, operand => operand == value ? s[value] with { Payload = new NumberExpr(number) } : s[operand]);
        });
    }

    private void AddDirectives()
    {
        var gnu = new GnuDirectives(Set, Nop);
        gnu.AddSections();
        gnu.AddSymbols();
        gnu.AddStrings();
        gnu.AddSpace();
        gnu.AddByteAlignment(".align");
        Set.Synonym(".balign", ".align", textOnly: true);
        gnu.AddData(1, "byte", ".byte");
        gnu.AddData(2, "halfword", ".half", ".hword", ".short", ".uahalf", ".2byte");
        gnu.AddData(4, "word", ".word", ".long", ".int", ".uaword", ".nword", ".4byte");
        var real = new RealOperand("value", "a floating-point number");
        gnu.AddReals(FloatFormat.Single, real, ".single", ".float");
        gnu.AddReals(FloatFormat.Double, real, ".double");
        gnu.AddReals(FloatFormat.Quad, new MarkedReal(), ".quad").TextOnly();
        gnu.AddData(8, "doubleword", ".xword", ".quad", ".uaxword", ".8byte");
        gnu.AddIgnored(".file", ".ident", ".type", ".size", ".proc", ".hidden", ".protected", ".internal", ".register");
        gnu.AddIgnored(".loc", ".gnu_attribute", ".stabs", ".stabn", ".stabd", ".xstabs", ".version", ".optim");
        gnu.AddIgnored(".begin", ".func", ".endfunc", ".list", ".nolist", ".title", ".sbttl", ".eject", ".psize", ".line");
        Set.Directive(".empty", "", "Says that the next instruction is in a delay slot on purpose.", (layout, _) =>
            layout.NextIsDeliberate = true);
        Set.Directive(".end", "", "Ends the source.", (layout, _) => layout.HasEnded = true).TextOnly();
    }

    /// <summary>A number with Sun's <c>0r</c> before it, which tells its <c>.quad</c> from GNU's integer one.</summary>
    private sealed class MarkedReal() : Operand("value", 0, "a floating-point number")
    {
        public override string Expected => "a value";

        public override object? Read(Scanner scanner) =>
            scanner.LooksAt("0r") || scanner.LooksAt("-0r") ? scanner.Dialect.ReadReal(scanner) : null;
    }
}
