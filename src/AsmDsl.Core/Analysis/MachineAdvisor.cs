using AsmDsl.Assembling;
using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What analysis and fixes need to know about a machine beyond its instructions and calling convention.</summary>
internal class MachineAdvisor
{
    /// <summary>The most instructions that any <see cref="Hazard"/> lasts.</summary>
    public const int LongestHazard = 3;

    public static MachineAdvisor Plain { get; } = new();

    /// <summary>The statement that does nothing.</summary>
    public virtual Statement? Nop(Machine machine) => machine.Instructions.Find("nop") is [var form, ..] ? new Statement(form, [], default) : null;

    /// <summary>Another way to write a statement whose operand does not fit or cannot be reached.</summary>
    public virtual Fix? Repair(FixSite site) => null;

    /// <summary>The register that an instruction writes late on real hardware, if any.</summary>
    public virtual Hazard? HazardOf(CodeNode node) => null;
}

/// <summary>A write that is not to be relied on until <paramref name="Distance"/> more instructions have run.</summary>
internal readonly record struct Hazard(Register Register, int Distance);
