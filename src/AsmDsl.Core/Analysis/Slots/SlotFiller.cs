using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Analysis;

/// <summary>Finds what can go in a delay slot.</summary>
internal static class SlotFiller
{
    /// <summary>How many instructions before a jump are considered for its slot.</summary>
    private const int Reach = 4;

    public static Fix? InsertNop(ProgramCode code, CodeNode jump) =>
        code.Machine.Advisor.Nop(code.Machine) is { } nop ? Fix.InsertAfter("Insert a nop in the delay slot", jump.Statement, nop) : null;

    /// <summary>Moves a statement that is too long for a slot to before the jump, where that means the same.</summary>
    public static Fix? Hoist(ProgramCode code, CodeNode jump, CodeNode slot)
    {
        var isSafe = jump is { IsWholeStatement: true, IsInSlot: false, Effects.Annuls: false } && !slot.IsLabelled
            && slot.RestOfStatement().All(part => part.Effects.IsPlain && !part.Effects.DependsOn(jump.Effects));
        return isSafe && code.Machine.Advisor.Nop(code.Machine) is { } nop
            ? new Fix("Move it before the jump", new Edit(jump.Statement, slot.Statement, jump.Statement), new Edit(slot.Statement, nop))
            : null;
    }

    /// <summary>Points out each nop in a slot that an earlier instruction could replace.</summary>
    public static void Suggest(ProgramCode code, Findings findings)
    {
        if (code.References.CountsAddresses)
        {
            return;
        }

        foreach (var jump in code.Written)
        {
            code.Cancellation.ThrowIfCancellationRequested();
            if (HoldsNop(jump) && !code.References.MayBeInTable(jump) && AreAdjacent(code, jump, jump.Next!) && FindFiller(code, jump) is { } filler)
            {
                findings.Report(
                    Rules.FillableSlot,
                    jump,
                    $"the {filler.Mnemonic} on {filler.Where(jump)} could take the place of the nop in this delay slot",
                    Fix.Move("Move an instruction into the delay slot", filler.Statement, jump.Next!.Statement));
            }
        }
    }

    private static bool HoldsNop(CodeNode jump) =>
        jump is { Effects: { HasSlot: true, Annuls: false }, IsInSlot: false, IsFaulty: false }
        && jump.Next is { Effects.IsNop: true, IsWholeStatement: true, IsLabelled: false, Placement.IsDeliberate: false, Statement.Arguments: [] };

    private static CodeNode? FindFiller(ProgramCode code, CodeNode jump)
    {
        var passed = new List<CodeNode> { jump };
        for (var node = jump; passed.Count <= Reach && !node.IsLabelled && node.Previous is { } candidate; node = candidate)
        {
            if (!candidate.Effects.IsPlain || candidate.IsFaulty || candidate.IsInSlot || candidate.Previous is { Effects.Annuls: true }
                || !AreAdjacent(code, candidate, node))
            {
                return null;
            }

            if (candidate is { IsWholeStatement: true, Effects: { IsNop: false, ChangesBank: false } }
                && !passed.Exists(other => candidate.Effects.DependsOn(other.Effects)))
            {
                return IsNearHazard(code.Machine.Advisor, jump, passed.Count) ? null : candidate;
            }

            passed.Add(candidate);
        }

        return null;
    }

    /// <summary>Whether only comments lie between two instructions. A directive there could give a moved statement another meaning.</summary>
    private static bool AreAdjacent(ProgramCode code, CodeNode first, CodeNode second)
    {
        if (first.Span.Origin is not SourceText source)
        {
            return first.Placement.Section == second.Placement.Section;
        }

        var (from, to) =
            (source.LineAt(first.Span.Start) + 1, second.Span.Origin == source && first.Span.Start <= second.Span.Start ? source.LineAt(second.Span.Start) : -1);
        return to > 0 && Enumerable.Range(from, Math.Max(0, to - from)).Select(line => source.Line(line).Text.Trim())
            .All(line => line.Length == 0 || code.Machine.Dialect.LineComments.Any(marker => line.StartsWith(marker, StringComparison.Ordinal)));
    }

    /// <summary>Whether the instructions before a jump may be there to let a late write settle.</summary>
    private static bool IsNearHazard(MachineAdvisor advisor, CodeNode jump, int distance)
    {
        var node = jump.Previous;
        for (var i = 0; i < distance + MachineAdvisor.LongestHazard && node is not null; i++, node = node.Previous)
        {
            if (advisor.HazardOf(node) is not null)
            {
                return true;
            }
        }

        return false;
    }
}
