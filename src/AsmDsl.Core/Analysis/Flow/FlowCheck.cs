using AsmDsl.Semantics;

namespace AsmDsl.Analysis;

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

    protected void Report(Diagnostics.Rule rule, CodeNode node, string message, Fix? fix = null) =>
        Context.Findings.Report(rule, node, message, fix);
}
