using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>What the parts of the table for VFP are written with.</summary>
internal abstract class ArmFloatTable(ArmMachine machine, ArmOperands operands) : ArmTable(machine, operands)
{
    protected ArmFpu Fpu { get; } = machine.Cpu.Fpu;

    protected FloatPrecision Single { get; } = new(machine.Cpu.Fpu, isDouble: false);

    protected FloatPrecision Double { get; } = new(machine.Cpu.Fpu, isDouble: true);

    /// <summary>The bits of an instruction with one source. Some more opcode stands in the place of the other.</summary>
    protected Pattern UnaryBits(string opcode, string variant, FloatPrecision p, RegisterOperand d, RegisterOperand m) =>
        $"{Cond} 1110 1 {d:0} 11 {opcode} {d:4-1} {p.Unit} {variant} 1 {m:0} 0 {m:4-1}";

    /// <summary>Adds the name that an entry had before the unified syntax, or another that text may use for it.</summary>
    protected Form AlsoNamed(Form form, params string[] mnemonics)
    {
        foreach (var mnemonic in mnemonics)
        {
            Set.Add(form.Renamed(mnemonic)).TextOnly();
        }

        return form;
    }
}
