using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>What the parts of SPARC's instruction table are written with.</summary>
internal abstract class SparcTable(SparcMachine machine, SparcOperands operands)
{
    protected SparcMachine Machine { get; } = machine;

    protected SparcCpu Cpu { get; } = machine.Cpu;

    protected InstructionSet Set { get; } = machine.Instructions;

    protected SparcOperands Operands { get; } = operands;

    protected RegisterOperand Rd { get; } = operands.Rd;

    protected RegisterOperand Rs1 { get; } = operands.Rs1;

    protected ModeOperand Source { get; } = operands.Source;

    protected ModeOperand Address { get; } = operands.Address;

    public abstract void Add();

    protected void RequireSupervisor(IrBuilder e) => e.FaultIf(!e[Cpu.Supervisor], SparcFaults.Privileged);
}
