using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's instruction table.</summary>
internal sealed class Wi11Instructions(Wi11Cpu cpu, InstructionSet set, Wi11Traps traps)
{
    private readonly Wi11RegisterOperand dr = new(cpu, "dr", "the destination register");
    private readonly Wi11RegisterOperand sr = new(cpu, "sr", "the source register");
    private readonly Wi11RegisterOperand baseRegister = new(cpu, "baseRegister", "the register that holds the base address");
    private readonly RegisterOperand sr2 = new("sr2", 3, cpu.General, "the second source register");
    private readonly Wi11Immediate imm5 = new("imm5", "5-bit immediate") { Advice = "load it from a literal with LD first" };
    private readonly Wi11Unsigned index6 = new("index6", 6, "6-bit index");
    private readonly Wi11Address addr = new("addr", "16-bit address");

    public void Add()
    {
        Operate("ADD", "0001", "Adds", (a, b) => a + b);
        Operate("AND", "0101", "Takes the bitwise and of", (a, b) => a & b);
        set.Instruction("NOT", $"{dr},{sr}", $"1001 {dr} {sr} ++++++", "Flips every bit.", e => Result(e, ~e[sr]));

        var literal = new Wi11Literal();
        set.Instruction("LD", $"{dr},{addr}", $"0010 {dr} {addr}", "Loads a word on this page.", e => Result(e, Load(e, e[addr])));
        set.Alias("LD", $"{dr},={literal}", $"0010 {dr} {literal}", "Loads a constant, which is pooled after the program.")
            .Named("LdLiteral");
        set.Instruction("LDI", $"{dr},{addr}", $"1010 {dr} {addr}", "Loads the word that a word on this page points to.",
            e => Result(e, Load(e, Load(e, e[addr]))));
        set.Instruction("LDR", $"{dr},{baseRegister},{index6}", $"0110 {dr} {baseRegister} {index6}",
            "Loads the word at a register plus an index.", e => Result(e, Load(e, Indexed(e))));
        set.Instruction("LEA", $"{dr},{addr}", $"1110 {dr} {addr}", "Loads an address on this page.", e => Result(e, e[addr]));
        set.Instruction("ST", $"{sr},{addr}", $"0011 {sr} {addr}", "Stores a word on this page.",
            e => e.Store(cpu.Memory, e[addr], e[sr]));
        set.Instruction("STI", $"{sr},{addr}", $"1011 {sr} {addr}", "Stores where a word on this page points.",
            e => e.Store(cpu.Memory, Load(e, e[addr]), e[sr]));
        set.Instruction("STR", $"{sr},{baseRegister},{index6}", $"0111 {sr} {baseRegister} {index6}",
            "Stores at a register plus an index.", e => e.Store(cpu.Memory, Indexed(e), e[sr]));

        AddBranches();
        set.Instruction("JMP", $"{addr}", $"0100 0 -- {addr}", "Jumps within this page.", e => e.Branch(e[addr]));
        set.Instruction("JSR", $"{addr}", $"0100 1 -- {addr}", "Calls a routine on this page, with the return address in R7.",
            e => Call(e, e[addr]));
        set.Instruction("JMPR", $"{baseRegister},{index6}", $"1100 0 -- {baseRegister} {index6}",
            "Jumps to a register plus an index.", JumpThroughRegister);
        set.Instruction("JSRR", $"{baseRegister},{index6}", $"1100 1 -- {baseRegister} {index6}",
            "Calls a register plus an index, with the return address in R7.", e => Call(e, Indexed(e)));
        set.Instruction("RET", "", "1101 ------------", "Returns to the address in R7.", e => e.Return(e[cpu.R[7]]));

        var vector = new Wi11Unsigned("trapvect8", 8, "8-bit trap vector");
        set.Instruction("TRAP", $"{vector}", $"1111 ---- {vector}", "Calls the system, and leaves the next address in R7.", e =>
        {
            traps.Call(e, (int)e.NumberOf(vector));
            e[cpu.R[7]] = e.Next;
        });
        set.Instruction("DEBUG", "", "1000 ------------", "Writes the registers to the console.", e => e.Call(traps.Debug));
        set.Synonym("DBUG", "DEBUG", textOnly: true);
    }

    private void AddBranches()
    {
        (Register Flag, string Meaning)[] codes = [(cpu.N, "negative"), (cpu.Z, "zero"), (cpu.P, "positive")];
        for (var bits = 0; bits < 8; bits++)
        {
            var tested = codes.Where((_, i) => (bits & (0b100 >> i)) != 0).ToArray();
            var flags = tested.Select(code => code.Flag).ToArray();
            var mnemonic = "BR" + string.Concat(flags.Select(flag => flag.Name));
            var summary = bits switch
            {
                0b000 => "Never branches.",
                0b111 => "Always branches.",
                _ => $"Branches if the last result was {string.Join(" or ", tested.Select(code => code.Meaning))}.",
            };
            set.Instruction(mnemonic, $"{addr}", $"0000 {bits:3} {addr}", summary, e => e.BranchIf(AnyIsSet(e, flags), e[addr]));
        }

        set.Alias("NOP", "", "0000 000 000000000", "Does nothing.").Preferred();
    }

    // One of the three condition codes is always set.
    private static Value AnyIsSet(IrBuilder e, Register[] flags) =>
        flags.Length == 3 ? Value.True : flags.Aggregate(Value.False, (any, flag) => any | e[flag]);

    private void Operate(string mnemonic, string opcode, string action, Func<Value, Value, Value> operation)
    {
        set.Instruction(mnemonic, $"{dr},{sr},{sr2}", $"{opcode} {dr} {sr} 0 -- {sr2}",
            $"{action} two registers.", e => Result(e, operation(e[sr], e[sr2])));
        set.Instruction(mnemonic, $"{dr},{sr},{imm5}", $"{opcode} {dr} {sr} 1 {imm5}",
            $"{action} a register and a constant.", e => Result(e, operation(e[sr], e[imm5])));
    }

    private void JumpThroughRegister(InstructionBuilder e)
    {
        var isReturn = e.RegisterOf(baseRegister) == cpu.R[7] && e.NumberOf(index6) == 0;
        Action<Value> jump = isReturn ? e.Return : e.Branch;
        jump(Indexed(e));
    }

    private void Call(InstructionBuilder e, Value target)
    {
        e[cpu.R[7]] = e.Next;
        e.CallRoutine(target);
    }

    private Value Indexed(InstructionBuilder e) => e[baseRegister] + e[index6];

    private Value Load(IrBuilder e, Value address) => e.Load(cpu.Memory, address);

    private void Result(InstructionBuilder e, Value value) => cpu.SetResult(e, e.RegisterOf(dr), value);
}
