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
            if (node is { Block.DropsResult: true, Effects.IsNop: true, IsWholeStatement: true })
            {
                var zero = Code.Machine.Registers.All.First(register => register.Role == RegisterRole.Zero);
                Report(Rules.DroppedResult, node, $"{zero} always reads as zero, so this {node.Mnemonic} does nothing; name another register for the result");
            }

            if (Code.Machine.Advisor.HazardOf(node) is { } hazard)
            {
                CheckHazard(node, hazard, new FlowPoint(node, IsPending: node.Previous is { Effects: { HasSlot: true, Jump.IsGuarded: false } }), 0);
                if (node.IsInSlot)
                {
                    CheckHazard(node, hazard, new FlowPoint(node, IsPending: true), 0);
                }
            }

            if (IsUnreachable(node))
            {
                var barrier = node.Previous!.IsInSlot ? node.Previous.Previous! : node.Previous;
                Report(Rules.Unreachable, node, $"this never runs: control does not get past the {barrier.Mnemonic} on {barrier.Where(node)}, and no label leads here");
            }
        }
    }

    private bool IsUnreachable(CodeNode node)
    {
        if (node is not { IsLabelled: false, StartsStatement: true, Previous: { Effects.AlwaysAnnuls: false } previous, IsOnlyJumpedTo: true, Effects.IsNop: false })
        {
            return false;
        }

        // A callee may skip the jump after its call, and a computed jump may land anywhere.
        var barrier = previous.IsInSlot ? previous.Previous! : previous;
        var mayBeLandedOn = Code.References.CountsAddresses || Code.References.MayBeInTable(node) || barrier.FollowsCall;
        var run = Enumerable.Range(node.Index, Math.Min(LongestEpilogue, Code.Nodes.Count - node.Index))
            .Select(i => Code.Nodes[i])
            .TakeWhile(part => part == node || !part.IsLabelled);
        return !mayBeLandedOn && node.Effects.Jump is null
            && !run.Any(part => part.Effects is { MayHalt: true } or { Stops: true } or { Transfer.Kind: TransferKind.Return });
    }

    private void CheckHazard(CodeNode writer, Hazard hazard, FlowPoint point, int between)
    {
        CodeNode?[] plain = [Code.At(point.Onward), Code.At(point.Jump?.Effects.Target)];
        var next = plain.OfType<CodeNode>().Select(node => new FlowPoint(node)).Concat(point.Slot is { } slot ? [slot] : []);
        foreach (var successor in between < hazard.Distance ? next : [])
        {
            var reader = successor.Node;
            if (reader.Effects.Reads.Contains(hazard.Register))
            {
                var missing = hazard.Distance - between;
                var nop = Code.Machine.Advisor.Nop(Code.Machine);
                Report(
                    Rules.ReadTooSoon,
                    reader,
                    $"real hardware may not have finished writing {hazard.Register} on {writer.Where(reader)}; "
                    + $"put {Numerals.Decimal(missing)} more instruction{(missing == 1 ? "" : "s")} between them",
                    nop is { } filler && !writer.IsInSlot
                        ? new Fix("Insert nops", new Edit(writer.Statement, [writer.Statement, .. Enumerable.Repeat<FixStatement>(filler, missing)]))
                        : null);
            }
            else
            {
                CheckHazard(writer, hazard, successor, between + 1);
            }
        }
    }
}
