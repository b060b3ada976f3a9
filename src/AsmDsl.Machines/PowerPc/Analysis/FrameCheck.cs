using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.PowerPc;

/// <summary>Checks the size of frames, and takes back what the shared checks say that does not hold on PowerPC.</summary>
/// <remarks>
/// A board runs until it is switched off. Its r1 is an ordinary register, so only a declared or exported routine is held to the ABI's
/// stack.
/// </remarks>
internal sealed class FrameCheck(FlowContext context, PowerPcCpu cpu) : FlowCheck(context)
{
    private const int Alignment = PowerPcConvention.FrameAlignment;

    private readonly bool isBoard = BoardProgram.Is(context.Code.Program.Image);
    private readonly HashSet<CodeNode> freeReturns = [];

    public override void Accessing(in Visit visit, in Op access, Known address)
    {
        var node = visit.Node;
        var opensFrame = node.Mnemonic == "stwu" && Rewriter.FirstRegisterOf(node) == 1 && Rewriter.SecondRegisterOf(node) == 1;
        if (opensFrame && HasStack(visit.Routine) && !node.IsFaulty)
        {
            CheckSize(node, -(short)node.Instruction.Fields[1].Raw);
        }
    }

    /// <summary>A routine may push single words for itself, but the library needs the stack aligned.</summary>
    public override void Calling(in Visit visit, Routine callee)
    {
        var stack = visit.State[cpu.Sp];
        var moved = stack.Value.OffsetFrom(Locations.StackPointer, cpu.Sp.Width);
        if (callee.Entry.Module.IsLibrary && HasStack(visit.Routine) && moved < 0 && stack.Cause is { } cause)
        {
            CheckSize(cause, -moved.Value);
        }
    }

    public override void Returning(in Visit visit, in JumpTarget target, Known imbalance)
    {
        if (!HasStack(visit.Routine))
        {
            freeReturns.Add(visit.Node);
        }
    }

    public override void Finish()
    {
        Context.MayRunForever |= isBoard;
        Context.Findings.Retract((node, rule) => rule == Rules.UnbalancedStack && freeReturns.Contains(node));

        // Analysis cannot follow the bits of CR through a word, so an mtcrf is taken to put back what mfcr saved.
        Context.Findings.Retract((node, rule) => rule == Rules.NotRestored && node.Instruction.Form.Mnemonic == "mtcrf");
        Context.Findings.Retract((node, rule) => rule == Rules.UnsetFlags && StoresVariadicDoubles(node));
    }

    /// <summary>A routine like printf is given a bit of CR, and opens by testing it to see if it must store f1 to f8.</summary>
    private bool StoresVariadicDoubles(CodeNode branch) =>
        branch.Effects.Reads.Contains(cpu.CrBits[PowerPcConvention.PassesDoubles]) && branch.Next?.Mnemonic == "stfd";

    private bool HasStack(Routine routine) => !isBoard || routine.Kind == RoutineKind.Public;

    private void CheckSize(CodeNode node, long size)
    {
        if (size > 0 && size % Alignment != 0)
        {
            Report(Rules.BadFrame, node,
                $"a frame of {Numerals.Decimal(size)} bytes leaves r1 misaligned, as it must be a multiple of {Alignment}; "
                + $"use {Numerals.Decimal(Bits.AlignUp(size, Alignment))}");
        }
    }
}
