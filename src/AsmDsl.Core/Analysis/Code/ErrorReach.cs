using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Analysis;

/// <summary>The instructions whose flow an error may have changed. What is found about the others can be trusted.</summary>
/// <remarks>
/// A statement that could not be read may have done anything, so all that can run after it in its routine is in doubt.
/// Its callers are not: to them the routine escapes, and they assume only the calling convention. They cannot tell whether it returns,
/// though.
/// </remarks>
internal sealed class ErrorReach
{
    private readonly ProgramCode code;
    private readonly HashSet<CodeNode> reached = [];

    /// <param name="code">The program.</param>
    /// <param name="mistakes">Its errors, and any warnings after which flow is not what the writer meant.</param>
    public ErrorReach(ProgramCode code, IEnumerable<AssemblyDiagnostic> mistakes)
    {
        this.code = code;
        var placements = code.Program.Modules.Where(module => !module.IsLibrary).SelectMany(module => module.Placements).ToList();
        foreach (var gap in placements.Where(placement => placement.Kind == ContentKind.Unknown))
        {
            AddAround(gap);
        }

        foreach (var node in code.Written.Where(node => node is { IsFaulty: true, Effects.IsPlain: false }))
        {
            // Without its operand, a trap may seem never to come back.
            AddFrom(node);
            AddFrom(node.Effects.AlwaysLeaves ? null : node.Next);
        }

        // An operand without a value is only unknown to the flow. Any other mistake puts the next statement in doubt.
        var faulty = code.Written.Where(node => node.IsFaulty).Select(node => LineOf(node.Span.Location));
        var lines = mistakes.Select(mistake => LineOf(mistake.Location)).Except(faulty).ToList();
        var byFile = placements.ToLookup(placement => placement.Span.Location.Path);
        foreach (var (path, line) in lines)
        {
            var next = byFile[path].FirstOrDefault(placement => placement.Span.Location.Line >= line);
            AddFrom(next.Kind == ContentKind.Instruction && next.Length > 0 ? code.At((ulong)next.Address) : null);
        }
    }

    public IReadOnlyCollection<CodeNode> Nodes => reached;

    public bool Affects(CodeNode node, Rule rule)
    {
        var dependsOnCallee = rule == Rules.RunsOn && (node.Effects.IsCall || node.FollowsCall || node.Next?.FollowsCall == true);
        return reached.Contains(node) || dependsOnCallee;
    }

    private static (string Path, int Line) LineOf(SourceLocation location) => (location.Path, location.Line);

    private void AddAround(Placement gap)
    {
        if (gap.Section.Space != code.Machine.CodeSpace)
        {
            return;
        }

        AddFrom(code.At((ulong)(gap.Address + gap.Length)));

        // Whatever leads into the gap seems to run into data, and a jump before it may have it in its slot.
        var address = (ulong)gap.Address;
        foreach (var node in code.Nodes.Where(node => node.Instruction.NextAddress == address || node.Effects.Target == address))
        {
            AddFrom(node.IsInSlot ? node.Previous : node);
        }
    }

    private void AddFrom(CodeNode? first)
    {
        var waiting = new Stack<CodeNode?>([first]);
        while (waiting.Count > 0)
        {
            if (waiting.Pop() is not { } node || !reached.Add(node))
            {
                continue;
            }

            if (node.Next is { IsOnlyJumpedTo: false, IsRoutineEntry: false })
            {
                waiting.Push(node.Next);
            }

            if (!node.Effects.IsCall)
            {
                waiting.Push(code.At(node.Effects.Target));
            }
        }
    }
}
