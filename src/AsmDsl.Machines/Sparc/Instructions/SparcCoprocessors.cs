using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>The loads, stores and branches of the floating-point unit, and of the optional coprocessor, which assemble but trap.</summary>
internal sealed class SparcCoprocessors(SparcMachine machine, SparcOperands operands) : SparcTable(machine, operands)
{
    // By the cond field, with a bit set for each value of the condition code that takes the branch.
    // The upper eight are the opposites of the lower.
    private static readonly (string Suffix, int Codes, string When)[] Conditions =
    [
        ("n", 0b0000, "never"),
        ("ne", 0b1110, "if not equal"),
        ("lg", 0b0110, "if less or greater"),
        ("ul", 0b1010, "if unordered or less"),
        ("l", 0b0010, "if less"),
        ("ug", 0b1100, "if unordered or greater"),
        ("g", 0b0100, "if greater"),
        ("u", 0b1000, "if unordered"),
        ("a", 0b1111, "always"),
        ("e", 0b0001, "if equal"),
        ("ue", 0b1001, "if unordered or equal"),
        ("ge", 0b0101, "if greater or equal"),
        ("uge", 0b1101, "if unordered, greater or equal"),
        ("le", 0b0011, "if less or equal"),
        ("ule", 0b1011, "if unordered, less or equal"),
        ("o", 0b0111, "if ordered"),
    ];

    private SparcFpu Fpu => Cpu.Fpu;

    public override void Add()
    {
        AddFloatMemory();
        AddCoprocessor();
        var annul = Operands.Annul;
        var target = Operands.Target;
        for (var i = 0; i < Conditions.Length; i++)
        {
            var cond = i;
            var (suffix, codes, when) = Conditions[i];
            var isUnconditional = codes is 0 or 0b1111;
            var summary = $"Branches on the floating-point comparison {when}, after the delay slot.";
            Set.Instruction("fb" + suffix, $"{annul} {target}", $"00 {annul} {cond:4} 110 {target}", summary, e =>
            {
                Machine.RequireFloat(e);
                var isTaken = isUnconditional ? Value.Of((ulong)codes, 1) : (Value.Of((ulong)codes, 32) >>> e[Fpu.Fcc].Resize(32))[0];
                SparcControl.Branch(e, Operands, cond, isTaken);
            });

            // The coprocessor's branches are named by the codes that take them.
            var digits = isUnconditional ? suffix : Digit(1, "0") + Digit(2, "1") + Digit(4, "2") + Digit(8, "3");
            Set.Instruction("cb" + digits, $"{annul} {target}", $"00 {annul} {cond:4} 111 {target}",
                "Branches on the coprocessor's condition code.", Absent);

            string Digit(int bit, string digit) => (codes & bit) != 0 ? digit : string.Empty;
        }

        Set.Synonym("fb", "fba", textOnly: true);
        Set.Synonym("fbz", "fbe");
        Set.Synonym("fbnz", "fbne");
        Set.Synonym("cb", "cba", textOnly: true);
    }

    private static void Absent(InstructionBuilder e) => e.Fault(SparcFaults.NoCoprocessor);

    private void AddFloatMemory()
    {
        var one = new RegisterOperand("rd", 5, Fpu.Float, "the floating-point register");
        var pair = new RegisterOperand("rd", 5, Fpu.Float, "the even register of a floating-point pair") { Step = 2 };
        Add("ld", $"[{Address}], {one}", $"11 {one} 100000 {Address}", "Loads a single.", e => e[one] = e.Load(Cpu.Data, e[Address], 4));
        Add("ldd", $"[{Address}], {pair}", $"11 {pair} 100011 {Address}", "Loads a double.", e =>
            Fpu.Write(e, e.IndexOf(pair), e.Load(Cpu.Data, e[Address], 8)));
        Add("st", $"{one}, [{Address}]", $"11 {one} 100100 {Address}", "Stores a single.", e => e.Store(Cpu.Data, e[Address], e[one]));
        Add("std", $"{pair}, [{Address}]", $"11 {pair} 100111 {Address}", "Stores a double.", e =>
            e.Store(Cpu.Data, e[Address], Fpu.Read(e, e.IndexOf(pair), 2)));
        Add("ld", $"[{Address}], %fsr", $"11 ----- 100001 {Address}", "Loads the floating-point status.", e =>
            e[Fpu.Fsr] = e.Load(Cpu.Data, e[Address], 4)).Named("LdFsr");
        Add("st", $"%fsr, [{Address}]", $"11 ----- 100101 {Address}", "Stores the floating-point status.", e =>
        {
            e.Store(Cpu.Data, e[Address], e[Fpu.Fsr]);
            e[Fpu.TrapType] = 0;
        }).Named("StFsr");
        const string StoresQueue = "Stores the front of the floating-point queue, which is always empty here. Privileged.";
        Add("std", $"%fq, [{Address}]", $"11 ----- 100110 {Address}", StoresQueue, e =>
        {
            RequireSupervisor(e);
            e[Fpu.TrapType] = 4;
            e.Fault(SparcFaults.EmptyQueue);
        }).Named("StdFq");

        Form Add(string mnemonic, Syntax syntax, Pattern pattern, string summary, Action<InstructionBuilder> meaning) =>
            Set.Instruction(mnemonic, syntax, pattern, summary, e =>
            {
                Machine.RequireFloat(e);
                meaning(e);
            });
    }

    private void AddCoprocessor()
    {
        var registers = new RegisterClass("CoprocessorRegister", "a coprocessor register");
        for (var i = 0; i < 32; i++)
        {
            registers.Add($"%c{i}", i);
        }

        var rd = Register("rd");
        var rs1 = Register("rs1");
        var rs2 = Register("rs2");
        var operation = ValueOperand.Unsigned("operation", 9, "coprocessor operation");
        Add("ld", $"[{Address}], {rd}", $"11 {rd} 110000 {Address}", "Loads a coprocessor register.");
        Add("ldd", $"[{Address}], {rd}", $"11 {rd} 110011 {Address}", "Loads two coprocessor registers.");
        Add("st", $"{rd}, [{Address}]", $"11 {rd} 110100 {Address}", "Stores a coprocessor register.");
        Add("std", $"{rd}, [{Address}]", $"11 {rd} 110111 {Address}", "Stores two coprocessor registers.");
        Add("ld", $"[{Address}], %csr", $"11 ----- 110001 {Address}", "Loads the coprocessor's status.");
        Add("st", $"%csr, [{Address}]", $"11 ----- 110101 {Address}", "Stores the coprocessor's status.");
        Add("std", $"%cq, [{Address}]", $"11 ----- 110110 {Address}", "Stores the front of the coprocessor's queue.");
        Add("cpop1", $"{operation}, {rs1}, {rs2}, {rd}", $"10 {rd} 110110 {rs1} {operation} {rs2}", "Runs a coprocessor operation.");
        Add("cpop2", $"{operation}, {rs1}, {rs2}, {rd}", $"10 {rd} 110111 {rs1} {operation} {rs2}", "Runs a coprocessor comparison.");

        void Add(string mnemonic, Syntax syntax, Pattern pattern, string summary) =>
            Set.Instruction(mnemonic, syntax, pattern, summary, Absent).TextOnly();

        RegisterOperand Register(string name) => new(name, 5, registers, "a coprocessor register");
    }
}
