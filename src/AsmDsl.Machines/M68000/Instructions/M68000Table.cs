using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.M68000;

/// <summary>What the parts of the instruction table share.</summary>
internal abstract class M68000Table(M68000Machine machine)
{
    protected M68000Cpu Cpu { get; } = machine.Cpu;

    protected InstructionSet Set { get; } = machine.Instructions;

    protected AddressingModes Addressing { get; } = machine.Addressing;

    protected bool IsEasy68K { get; } = machine.IsEasy68K;

    protected RegisterOperand Dx { get; } = new("source", 3, machine.Cpu.Data, "the data register to read");

    protected RegisterOperand Dn { get; } = new("Dn", 3, machine.Cpu.Data, "the data register");

    protected RegisterOperand Ax { get; } = new("source", 3, machine.Cpu.Address, "the address register to read");

    protected RegisterOperand An { get; } = new("An", 3, machine.Cpu.Address, "the address register");

    public abstract void Add();

    protected EffectiveAddress Source(Size size, ModeSet allowed) => Addressing.Operand("source", size, allowed);

    protected EffectiveAddress Destination(Size size, ModeSet allowed) => Addressing.Operand("destination", size, allowed);

    /// <summary>
    /// Adds a mnemonic whose operands choose among encodings. It comes before the real forms of that name, which the builder leaves out.
    /// </summary>
    protected FormChoice Choice(string mnemonic, Size size, string summary) =>
        Choice(mnemonic, Source(size, ModeSet.All), Destination(size, ModeSet.All), summary);

    protected FormChoice Choice(string mnemonic, Operand source, Operand destination, string summary)
    {
        var choice = new FormChoice(Addressing);
        Set.Synthetic(mnemonic, $"{source},{destination}", summary, choice.Expand);
        return choice;
    }

    /// <summary>Lets text leave the size off these mnemonics, to mean a word.</summary>
    protected void WordByDefault(params string[] mnemonics) =>
        Array.ForEach(mnemonics, mnemonic => Set.Synonym(mnemonic, mnemonic + ".W", textOnly: true));

    /// <summary>Lets text write out the only size that these mnemonics have.</summary>
    protected void MaySay(Size size, params string[] mnemonics) =>
        Array.ForEach(mnemonics, mnemonic => Set.Synonym(mnemonic + size.Suffix, mnemonic, textOnly: true));

    protected void Clock(IrBuilder e, Value cycles) => e[Cpu.Cycles] += cycles.Resize(64);

    protected static Location Low(InstructionBuilder e, RegisterOperand register, Size size) =>
        Location.In(e.RegisterOf(register), size.Width);

    /// <summary>Replaces what a location holds by a function of it.</summary>
    protected static void Update(IrBuilder e, Location location, Func<Value, Value> change) => location.Write(e, change(location.Read(e)));

    protected void SetFlags(IrBuilder e, Value negative, Value zero, Value overflow, Value carry)
    {
        e[Cpu.N] = negative;
        e[Cpu.Z] = zero;
        e[Cpu.V] = overflow;
        e[Cpu.C] = carry;
    }

    /// <summary>Sets N and Z by a result, clears V and C, and gives the result back.</summary>
    protected Value Test(IrBuilder e, Value result)
    {
        SetFlags(e, result.IsNegative, result.IsZero, overflow: 0, carry: 0);
        return result;
    }

    /// <summary>Faults on an odd target, so that the jump is blamed and not the place that it leads to.</summary>
    protected static Value Even(IrBuilder e, Value target)
    {
        e.FaultIf(target[0], M68000Faults.OddTarget, target);
        return target;
    }
}
