using AsmDsl.Analysis;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Sparc;

/// <summary>What the SPARC V8 machines share. Each subclass is one id, with its own dialect, layout and traps.</summary>
internal abstract class SparcMachine : Machine
{
    private const string UnhandledName = "unhandled trap";

    private readonly Service anyTrap;

    protected SparcMachine(int windows, bool separateData, SettingValues chosen)
    {
        Chosen = chosen;
        Cpu = new SparcCpu(windows, separateData, alignsData: !chosen.IsOn(SparcSettings.Misaligned));
        Windows = new SparcWindows(Cpu);
        Spaces = separateData ? [Cpu.Code, Cpu.Data] : [Cpu.Code];
        CConvention = new SparcConvention(Cpu);
        Instructions = new InstructionSet(Cpu.Code, unitCells: 4, wordWidth: 32) { HasDelaySlots = true };
        anyTrap = new Service("trap", (state, number, _) => ServiceFor((int)number).Run(state, number, 0))
        {
            Writes = [Cpu.O0, Cpu.C],
            Halts = Halting.Sometimes,
        };

        var operands = new SparcOperands(Cpu, chosen.IsOn(SparcSettings.WrapImmediates));
        SparcTable[] tables =
        [
            new SparcArithmetic(this, operands), new SparcMemory(this, operands), new SparcControl(this, operands),
            new SparcFloatOperations(this, operands), new SparcCoprocessors(this, operands), new SparcSynthetics(this, operands),
        ];
        Array.ForEach(tables, table => table.Add());
    }

    public SparcCpu Cpu { get; }

    public override string Family => "Sparc";

    public override MachineManual Manual => SparcManual.Instance;

    public override RegisterFile Registers => Cpu.File;

    public override IReadOnlyList<MemorySpace> Spaces { get; }

    public override MemorySpace DataSpace => Cpu.Data;

    public sealed override InstructionSet Instructions { get; }

    public override Dialect Dialect { get; } = new SparcDialect();

    public sealed override CallingConvention Convention => CConvention;

    public CConvention CConvention { get; }

    public sealed override MachineAdvisor Advisor => field ??= new SparcAdvisor(this);

    public override ElfTarget Elf => SparcElf.Plain;

    public override IReadOnlyList<MachineSetting> Settings => [SparcSettings.WrapImmediates, SparcSettings.Misaligned];

    /// <summary>Whether <c>tst</c> puts its register in rs2, as Sun's assembler does, and not in rs1.</summary>
    public virtual bool TestsSecondRegister => false;

    /// <summary>Whether programs start in supervisor mode, and handle their own traps.</summary>
    public virtual bool IsSupervisor => false;

    public virtual bool HasMmu => false;

    public SparcWindows Windows { get; }

    public override ulong ReturnAddress(Image image) => 0xFFFFFFF0;

    /// <summary>A save brings in outs and locals that hold whatever an earlier routine left.</summary>
    public override IEnumerable<Register> RegistersUnsetBy(Form instruction) =>
        instruction.Mnemonic == "save" ? Cpu.R.Skip(8).Take(SparcCpu.WindowSlots) : [];

    /// <summary>What a trap instruction does with its number, from 0 to 127.</summary>
    public virtual void Trap(IrBuilder e, Value number) => e.Call(number.IsConstant ? ServiceFor((int)number.Constant) : anyTrap, number);

    /// <summary>What happens when a save would enter the invalid window.</summary>
    public virtual void WindowOverflow(IrBuilder e) => e.Call(Windows.Spill);

    public virtual void WindowUnderflow(IrBuilder e) => e.Call(Windows.Fill);

    /// <summary>
    /// What comes before each floating-point instruction. An operating system would turn the unit on when it is first used.
    /// </summary>
    public virtual void RequireFloat(IrBuilder e)
    {
    }

    /// <summary>Whether a trap with this number can only be a fault.</summary>
    public bool LacksTrap(int trap) => ServiceFor(trap).Name == UnhandledName;

    /// <summary>Says that a trap has no handler here, and which id has one.</summary>
    public string DescribeUnhandled(int trap)
    {
        var owner = trap switch
        {
            0 => "it is a system call on sparc-sunos, and the halt on sparc-isem",
            1 or 2 or 4 or 5 or 6 => "it is a console trap on sparc-isem",
            3 => "it flushes the windows on sparc and sparc-sunos",
            UnixSparc.SolarisTrap => "it is a system call on sparc and sparc-sunos",
            0x10 => "it is a system call on sparc",
            _ => "on sparc-bare a program can give it one",
        };
        return FormattableString.Invariant($"trap {trap} has no handler on {Id}; {owner}");
    }

    /// <summary>The handler of a software trap.</summary>
    protected abstract Service ServiceFor(int trap);

    /// <summary>Analysis goes on after it, since the writer meant it to return.</summary>
    protected Service Unhandled(int trap)
    {
        var message = DescribeUnhandled(trap);
        return new Service(UnhandledName, _ => throw new MachineFault(FaultKind.UnhandledTrap, message))
        {
            Writes = [Cpu.O0, Cpu.C],
            Halts = Halting.Sometimes,
        };
    }
}
