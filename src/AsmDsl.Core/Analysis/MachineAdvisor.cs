using AsmDsl.Assembling;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What analysis and fixes need to know about a machine beyond its instructions and calling convention.</summary>
internal class MachineAdvisor
{
    /// <summary>The most instructions that any <see cref="Hazard"/> lasts.</summary>
    public const int LongestHazard = 3;

    public static MachineAdvisor Plain { get; } = new();

    /// <summary>
    /// Values for the selectors of banked registers with which to enter every routine. Any will do that leave room on both sides.
    /// </summary>
    public virtual IReadOnlyList<(Register Selector, ulong Value)> BanksAtEntry => [];

    /// <summary>
    /// The registers that the environment sets before a program starts, besides the stack pointer, the arguments and the return address.
    /// </summary>
    public virtual IReadOnlyList<Register> Preset => [];

    /// <summary>Whether a program that never halts is usual, because the machine's own tools stop it with a button.</summary>
    public virtual bool MayRunForever => false;

    /// <summary>Whether <see cref="Repair"/> is also asked about operands that an instruction does not allow.</summary>
    public virtual bool RepairsIllegalOperands => false;

    /// <summary>Whether an instruction loads cells that always hold what the image has in them, as a literal does.</summary>
    public virtual bool LoadsConstant(CodeNode node) => false;

    /// <summary>What a register gets from an instruction that changes bank, in terms of <see cref="BanksAtEntry"/>.</summary>
    public virtual Known InBanksOfEntry(in Visit visit, Register register, Known value) => value;

    /// <summary>Flow checks of the machine's own, which run before the shared ones.</summary>
    public virtual IEnumerable<FlowCheck> Checks(FlowContext context) => [];

    /// <summary>
    /// The registers that one task of a service reads, besides <see cref="Service.Reads"/>. The task is the number that
    /// <see cref="Service.HaltsWhen"/> looks at.
    /// </summary>
    public virtual IReadOnlyList<Register> ArgumentsOfTask(ulong task) => [];

    /// <summary>The statement that does nothing.</summary>
    public virtual Statement? Nop(Machine machine) =>
        machine.Instructions.Find("nop") is [var form, ..] ? new Statement(form, [], default) : null;

    /// <summary>Another way to write a statement whose operand does not fit or cannot be reached.</summary>
    public virtual Fix? Repair(FixSite site) => null;

    /// <summary>A change that makes an earlier instruction set the flags that one tests.</summary>
    public virtual Fix? SetFlagsFor(CodeNode reader) => null;

    /// <summary>A change that keeps a routine's return address from being overwritten by its own calls.</summary>
    public virtual Fix? KeepReturnAddress(ProgramCode code, Routine routine) => null;

    /// <summary>The register that an instruction writes late on real hardware, if any.</summary>
    public virtual Hazard? HazardOf(CodeNode node) => null;
}
