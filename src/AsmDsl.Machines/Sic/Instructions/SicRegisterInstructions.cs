using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sic;

/// <summary>The instructions of formats 1 and 2, which only the XE has.</summary>
internal sealed class SicRegisterInstructions(SicCpu cpu, InstructionSet set)
{
    private readonly SicRegisterOperand r1 = new(cpu, "r1", "the first register");
    private readonly SicRegisterOperand r2 = new(cpu, "r2", "the second register, which takes any result");
    private readonly SicShiftCount count = new();

    public void Add()
    {
        Pair("ADDR", 0x90, "Adds r1 to r2.", e => Write(e, r2, Read(e, r2) + Read(e, r1)));
        Pair("SUBR", 0x94, "Subtracts r1 from r2.", e => Write(e, r2, Read(e, r2) - Read(e, r1)));
        Pair("MULR", 0x98, "Multiplies r2 by r1.", e => Write(e, r2, Read(e, r2) * Read(e, r1)));
        Pair("DIVR", 0x9C, "Divides r2 by r1, truncating.", e => Write(e, r2, SicCpu.Divide(e, Read(e, r2), Read(e, r1))));
        Pair("COMPR", 0xA0, "Compares r1 with r2.", e => cpu.Compare(e, Read(e, r1), Read(e, r2)));
        Pair("RMO", 0xAC, "Copies r1 to r2.", e => Write(e, r2, Read(e, r1)));
        Shift("SHIFTL", 0xA4, "Rotates a register left.", (value, bits) => (value << bits) | (value >>> (SicCpu.WordBits - bits)));
        Shift("SHIFTR", 0xA8, "Shifts a register right, copying its sign.", (value, bits) => value >> bits);
        set.Instruction("CLEAR", $"{r1}", $"{0xB4:8} {r1} ----", "Sets a register to zero.",
            e => Write(e, r1, Value.Of(0, SicCpu.WordBits)));
        set.Instruction("TIXR", $"{r1}", $"{0xB8:8} {r1} ----", "Adds one to X, and compares it with a register.",
            e => cpu.Compare(e, e[cpu.X] += 1, Read(e, r1)));

        var number = ValueOperand.Unsigned("number", 4, "4-bit number");
        set.Instruction("SVC", $"{number}", $"{0xB0:8} {number} ----", "Calls the supervisor.", e => cpu.Supervisor!.Call(e, e[number]));

        Bare("FLOAT", 0xC0, "Converts A to a number in F.", e => cpu.Floats.Write(e, SicFloats.FromWord(e[cpu.A])));
        Bare("FIX", 0xC4, "Puts the whole part of F in A.", e => e[cpu.A] = SicFloats.ToWord(cpu.Floats.Read(e)));
        Bare("NORM", 0xC8, "Normalizes F.", e => cpu.Floats.Write(e, cpu.Floats.Read(e)));
        Channel("SIO", 0xF0, "Starts");
        Channel("HIO", 0xF4, "Halts");
        Channel("TIO", 0xF8, "Tests");
    }

    /// <summary>A register as a word. F gives its whole part.</summary>
    private Value Read(InstructionBuilder e, RegisterOperand register) => e.IndexOf(register) switch
    {
        SicCpu.FloatNumber => SicFloats.ToWord(cpu.Floats.Read(e)),
        SicCpu.PcNumber => e.Next,
        _ => e[register],
    };

    private void Write(InstructionBuilder e, RegisterOperand register, Value value)
    {
        switch (e.IndexOf(register))
        {
            case SicCpu.FloatNumber:
                cpu.Floats.Write(e, SicFloats.FromWord(value));
                break;
            case SicCpu.PcNumber:
                cpu.Jump(e, value, e.Branch);
                break;
            default:
                e[register] = value;
                break;
        }
    }

    private void Pair(string mnemonic, int opcode, string summary, Action<InstructionBuilder> meaning) =>
        set.Instruction(mnemonic, $"{r1},{r2}", $"{opcode:8} {r1} {r2}", summary, meaning);

    private void Shift(string mnemonic, int opcode, string summary, Func<Value, long, Value> shift) =>
        set.Instruction(mnemonic, $"{r1},{count}", $"{opcode:8} {r1} {count}", summary,
            e => Write(e, r1, shift(Read(e, r1), e.NumberOf(count))));

    private void Bare(string mnemonic, int opcode, string summary, Action<InstructionBuilder> meaning) =>
        set.Instruction(mnemonic, "", $"{opcode:8}", summary, meaning);

    private void Channel(string mnemonic, int opcode, string action) =>
        Bare(mnemonic, opcode, $"{action} an I/O channel. Only the supervisor may.",
            e => cpu.Supervisor!.Unsupported(e, mnemonic, "I/O channels"));
}
