using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

/// <summary>What every check works with.</summary>
internal sealed record FlowContext(ProgramCode Code, Locations Locations, Findings Findings)
{
    /// <summary>The routines found so far, by their entries.</summary>
    public Dictionary<CodeNode, Routine> Routines { get; } = [];

    /// <summary>The routine that each call was last found to go to.</summary>
    public Dictionary<CodeNode, Routine> Callees { get; } = [];

    /// <summary>Whether the program stores into its own instructions, so that nothing found about them can be trusted.</summary>
    public bool ModifiesCode { get; set; }
}

/// <summary>An instruction of a routine, with what is known as it runs.</summary>
internal readonly record struct Visit(Routine Routine, CodeNode Node, FlowState State);

/// <summary>Where a jump goes, as it was when the jump ran.</summary>
/// <param name="Value">The address.</param>
/// <param name="Register">The register that it was worked out from, if any.</param>
/// <param name="Location">That register's location.</param>
/// <param name="Source">What was known about that register.</param>
internal readonly record struct JumpTarget(Known Value, Register? Register = null, int Location = -1, Fact Source = default)
{
    /// <summary>Whether it may be the way back from one of the routine's own calls.</summary>
    public bool IsStaleLink => Source.Has(Provenance.Linked) || Source.Value.Kind == KnownKind.Link;
}

/// <summary>A rule that watches each routine being run through once, when all that can be known about it is.</summary>
internal abstract class FlowCheck(FlowContext context)
{
    protected FlowContext Context { get; } = context;

    protected ProgramCode Code => Context.Code;

    protected Locations Locations => Context.Locations;

    public virtual void Reading(in Visit visit, Register register, int location)
    {
    }

    public virtual void Accessing(in Visit visit, in Op access, Known address)
    {
    }

    public virtual void Executed(in Visit visit)
    {
    }

    /// <summary>A call takes effect. Its delay slot has run.</summary>
    public virtual void Calling(in Visit visit, Routine callee)
    {
    }

    /// <summary>A return takes effect, with the stack pointer moved by <paramref name="imbalance"/>. Its delay slot has run.</summary>
    public virtual void Returning(in Visit visit, in JumpTarget target, Known imbalance)
    {
    }

    /// <summary>Control passes to an address that holds no instruction, or falls into another routine.</summary>
    public virtual void RunningOn(in Visit visit, ulong address)
    {
    }

    /// <summary>Every routine has been seen.</summary>
    public virtual void Finish()
    {
    }

    protected void Report(Diagnostics.Rule rule, CodeNode node, string message, Fix? fix = null) => Context.Findings.Report(rule, node, message, fix);
}
