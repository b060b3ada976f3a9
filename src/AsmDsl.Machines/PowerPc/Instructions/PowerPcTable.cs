using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.PowerPc;

/// <summary>What the parts of PowerPC's instruction table are written with.</summary>
internal abstract class PowerPcTable(PowerPcMachine machine)
{
    /// <summary>The bits of an instruction, given its last, Rc.</summary>
    protected delegate Pattern Encoding(int rc);

    protected PowerPcMachine Machine { get; } = machine;

    protected PowerPcCpu Cpu { get; } = machine.Cpu;

    protected InstructionSet Set { get; } = machine.Instructions;

    protected PowerPcOperands Operands { get; } = machine.Operands;

    protected RegisterOperand Rt => Operands.Rt;

    protected RegisterOperand Rs => Operands.Rs;

    protected RegisterOperand Ra => Operands.Ra;

    protected RegisterOperand Rb => Operands.Rb;

    protected RegisterOperand Crf => Operands.Crf;

    /// <summary>What the dot after a mnemonic adds to its summary.</summary>
    protected virtual string DotSummary => " Sets cr0 from the result.";

    public abstract void Add();

    /// <summary>Gives a form whose mnemonic ends in a dot its name in the builder: <c>add.</c> is <c>AddDot</c>.</summary>
    protected static Form Dotted(Form form) =>
        form.Named(char.ToUpperInvariant(form.Mnemonic[0]) + form.Mnemonic.Substring(1).TrimEnd('.') + "Dot");

    /// <summary>What the dot after a mnemonic adds to its meaning.</summary>
    protected virtual void Record(IrBuilder e, Value result) => Cpu.Compare(e, 0, result, Value.Of(0, 32), isSigned: true);

    /// <summary>Adds an instruction that gives a register a value, and its twin with a dot.</summary>
    protected void Pair(string mnemonic, Syntax syntax, Encoding bits, string summary, Func<InstructionBuilder, Value> compute)
    {
        var destination = (RegisterOperand)syntax.Operands[0];
        Set.Instruction(mnemonic, syntax, bits(0), summary, e => e[destination] = compute(e));
        Dotted(Set.Instruction(mnemonic + ".", syntax, bits(1), summary + DotSummary, e =>
        {
            var result = compute(e);
            e[destination] = result;
            Record(e, result);
        }));
    }

    /// <summary>Adds an extended mnemonic, and its twin with a dot.</summary>
    protected Form[] AliasPair(string mnemonic, Syntax syntax, Encoding bits, string summary) =>
        [Set.Alias(mnemonic, syntax, bits(0), summary), Dotted(Set.Alias(mnemonic + ".", syntax, bits(1), summary + DotSummary))];

    /// <summary>Does the same for one that disassembly shows.</summary>
    protected void PreferredPair(string mnemonic, Syntax syntax, Encoding bits, string summary) =>
        Array.ForEach(AliasPair(mnemonic, syntax, bits, summary), form => form.Preferred());

    /// <summary>An unsigned field that is not an immediate of 16 bits.</summary>
    protected Immediate Field(string name, int width, string summary) => new(name, width, 0, (1 << width) - 1, Cpu, summary);
}
