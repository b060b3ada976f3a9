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
        var canTakeAnother = jump is { IsWholeStatement: true, IsInSlot: false, Effects.Annuls: false };
        var canMove = !slot.IsLabelled && slot.RestOfStatement().All(part => part.Effects.IsPlain && !part.Effects.DependsOn(jump.Effects));
        if (!canTakeAnother || !canMove || code.Machine.Advisor.Nop(code.Machine) is not { } nop)
        {
            return null;
        }

        var moveBefore = new Edit(jump.Statement, slot.Statement, jump.Statement);
        return new Fix("Move it before the jump", moveBefore, new Edit(slot.Statement, nop));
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
            var canLoseNop = HoldsNop(jump) && !code.References.MayBeInTable(jump) && AreAdjacent(code, jump, jump.Next!);
            if (canLoseNop && FindFiller(code, jump) is { } filler)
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
        && jump.Next is { Effects.IsNop: true, IsWholeStatement: true, Statement.Arguments: [] }
        && jump.Next is { IsLabelled: false, Placement.IsDeliberate: false };

    /// <summary>The nearest instruction before a jump that can be moved past all that lies between, and past the jump.</summary>
    private static CodeNode? FindFiller(ProgramCode code, CodeNode jump)
    {
        var passed = new List<CodeNode> { jump };
        var node = jump;
        while (passed.Count <= Reach && !node.IsLabelled && node.Previous is { } candidate)
        {
            var isInSlot = candidate.IsInSlot || candidate.Previous is { Effects.Annuls: true };
            var canBePassed = candidate is { Effects.IsPlain: true, IsFaulty: false } && !isInSlot;
            if (!canBePassed || !AreAdjacent(code, candidate, node))
            {
                return null;
            }

            var suitsSlot = candidate is { IsWholeStatement: true, Effects: { IsNop: false, ChangesBank: false } };
            if (suitsSlot && !passed.Exists(other => candidate.Effects.DependsOn(other.Effects)))
            {
                return IsNearHazard(code.Machine.Advisor, jump, passed.Count) ? null : candidate;
            }

            passed.Add(candidate);
            node = candidate;
        }

        return null;
    }

    /// <summary>
    /// Whether only comments lie between two instructions. A directive there could give a moved statement another meaning.
    /// </summary>
    private static bool AreAdjacent(ProgramCode code, CodeNode first, CodeNode second)
    {
        if (first.Span.Origin is not SourceText source)
        {
            return first.Placement.Section == second.Placement.Section;
        }

        if (second.Span.Origin != source || first.Span.Start > second.Span.Start)
        {
            return false;
        }

        var from = source.LineAt(first.Span.Start) + 1;
        var to = source.LineAt(second.Span.Start);
        return Enumerable.Range(from, Math.Max(0, to - from)).All(line => IsBlankOrComment(source.Line(line).Text.Trim()));

        bool IsBlankOrComment(string line) =>
            line.Length == 0 || code.Machine.Dialect.LineComments.Any(marker => line.StartsWith(marker, StringComparison.Ordinal));
    }

    /// <summary>Whether the instructions before a jump may be there to let a late write settle.</summary>
    private static bool IsNearHazard(MachineAdvisor advisor, CodeNode jump, int distance)
    {
        var node = jump.Previous;
        for (var i = 0; i < distance + MachineAdvisor.LongestHazard && node is not null; i++)
        {
            if (advisor.HazardOf(node) is not null)
            {
                return true;
            }

            node = node.Previous;
        }

        return false;
    }
}
