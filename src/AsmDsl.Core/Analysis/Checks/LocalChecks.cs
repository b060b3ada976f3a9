using AsmDsl.Diagnostics;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>The checks that need only an instruction and its neighbours in the control-flow graph.</summary>
internal sealed class LocalChecks(FlowContext context) : FlowCheck(context)
{
    /// <summary>The most instructions that a way out takes, which a careful writer may add after a loop that never ends.</summary>
    private const int LongestEpilogue = 3;

    public override void Finish()
    {
        foreach (var node in Code.Written)
        {
            Code.Cancellation.ThrowIfCancellationRequested();
            CheckDroppedResult(node);
            CheckHazard(node);
            CheckReachable(node);
        }
    }

    private void CheckDroppedResult(CodeNode node)
    {
        if (node is { Block.DropsResult: true, Effects.IsNop: true, IsWholeStatement: true })
        {
            var zero = Code.Machine.Registers.All.First(register => register.Role == RegisterRole.Zero);
            Report(
                Rules.DroppedResult,
                node,
                $"{zero} always reads as zero, so this {node.Mnemonic} does nothing; name another register for the result");
        }
    }

    private void CheckReachable(CodeNode node)
    {
        var isCutOff = node is { IsLabelled: false, StartsStatement: true, IsOnlyJumpedTo: true, Previous.Effects.AlwaysAnnuls: false };
        if (!isCutOff || node.Effects is { IsNop: true } or { Jump: not null })
        {
            return;
        }

        // A callee may skip the jump after its call, and a computed jump may land anywhere.
        var barrier = node.PreviousOutsideSlot!;
        var mayBeLandedOn = Code.References.CountsAddresses || Code.References.MayBeInTable(node) || barrier.FollowsCall;
        if (!mayBeLandedOn && !StartsEpilogue(node))
        {
            Report(
                Rules.Unreachable,
                node,
                $"this never runs: control does not get past the {barrier.Mnemonic} on {barrier.Where(node)}, and no label leads here");
        }
    }

    private bool StartsEpilogue(CodeNode node) => Enumerable.Range(node.Index, Math.Min(LongestEpilogue, Code.Nodes.Count - node.Index))
        .Select(i => Code.Nodes[i])
        .TakeWhile(part => part == node || !part.IsLabelled)
        .Any(part => part.Effects is { MayHalt: true } or { Stops: true } or { Transfer.Kind: TransferKind.Return });

    private void CheckHazard(CodeNode writer)
    {
        if (Code.Machine.Advisor.HazardOf(writer) is not { } hazard)
        {
            return;
        }

        var isAlwaysPending = writer.Previous is { Effects: { HasSlot: true, Jump.IsGuarded: false } };
        if (!isAlwaysPending)
        {
            FindEarlyReads(writer, hazard, new FlowPoint(writer), between: 0);
        }

        if (writer.IsInSlot)
        {
            FindEarlyReads(writer, hazard, new FlowPoint(writer, IsPending: true), between: 0);
        }
    }

    private void FindEarlyReads(CodeNode writer, Hazard hazard, FlowPoint point, int between)
    {
        if (between >= hazard.Distance)
        {
            return;
        }

        foreach (var successor in SuccessorsOf(point))
        {
            if (successor.Node.Effects.Reads.Contains(hazard.Register))
            {
                ReportEarlyRead(writer, hazard.Register, successor.Node, missing: hazard.Distance - between);
            }
            else
            {
                FindEarlyReads(writer, hazard, successor, between + 1);
            }
        }
    }

    private IEnumerable<FlowPoint> SuccessorsOf(FlowPoint point)
    {
        if (Code.At(point.Onward) is { } onward)
        {
            yield return new FlowPoint(onward);
        }

        if (Code.At(point.Jump?.Effects.Target) is { } target)
        {
            yield return new FlowPoint(target);
        }

        if (point.Slot is { } slot)
        {
            yield return slot;
        }
    }

    private void ReportEarlyRead(CodeNode writer, Register register, CodeNode reader, int missing)
    {
        Fix? fix = null;
        if (Code.Machine.Advisor.Nop(Code.Machine) is { } nop && !writer.IsInSlot)
        {
            fix = new Fix("Insert nops", new Edit(writer.Statement, [writer.Statement, .. Enumerable.Repeat<FixStatement>(nop, missing)]));
        }

        var more = missing == 1 ? "1 more instruction" : $"{Numerals.Decimal(missing)} more instructions";
        Report(
            Rules.ReadTooSoon,
            reader,
            $"real hardware may not have finished writing {register} on {writer.Where(reader)}; put {more} between them",
            fix);
    }
}
