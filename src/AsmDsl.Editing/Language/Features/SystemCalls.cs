using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>
/// Says what a trap asks of the system. Where a register chooses that, its value comes from the straight code before the trap.
/// </summary>
internal static class SystemCalls
{
    private const int LongestSetUp = 16;

    /// <summary>The meaning of a statement's trap, if it has one.</summary>
    public static string? Describe(ProgramSnapshot program, List<Placement> placements) =>
        NodesOf(program, placements).Select(node => Describe(program.Code, node)).FirstOrDefault(text => text is not null);

    /// <summary>The meaning of the trap that a statement chooses, by loading its number.</summary>
    public static string? DescribeChoice(ProgramSnapshot program, List<Placement> placements)
    {
        var loader = NodesOf(program, placements).LastOrDefault();
        for (var node = loader?.Next; node is { IsLabelled: false } && node.Index - loader!.Index <= LongestSetUp; node = node.Next)
        {
            if (ServiceOf(node)?.HaltsWhen is { } choice)
            {
                return loader.Effects.Writes.Contains(choice.Register) ? Describe(program.Code, node) : null;
            }
        }

        return null;
    }

    private static IEnumerable<CodeNode> NodesOf(ProgramSnapshot program, List<Placement> placements) => placements
        .Where(placement => placement.Kind == Linking.ContentKind.Instruction)
        .SelectMany(placement => program.Code.At((ulong)placement.Address)?.RestOfStatement() ?? []);

    private static Service? ServiceOf(CodeNode node) =>
        node.Block.Ops.Select(op => op.Target).OfType<Service>().FirstOrDefault(service => !service.IsInvisible);

    private static string? Describe(ProgramCode code, CodeNode node)
    {
        if (node.IsFaulty || ServiceOf(node) is not { } service)
        {
            return null;
        }

        var manual = code.Machine.Manual;
        if (service.HaltsWhen is not { } choice)
        {
            return manual.Services.TryGetValue(service.Name, out var does) ? Markdown.Escape($"System call: {does}.") : null;
        }

        var meanings = manual.SystemCalls.Count > 0 ? manual.SystemCalls : choice.ListMeanings();
        if (ValueBefore(code, node, choice) is { } number)
        {
            var meaning = meanings.GetValueOrDefault(number) ?? "not one that is described for this machine";
            return Markdown.Escape($"System call {Numerals.Decimal((long)number)}, in {choice.Register}: {meaning}.");
        }

        var all = meanings.OrderBy(call => call.Key).Select(call => $"- {Numerals.Decimal((long)call.Key)}: {Markdown.Escape(call.Value)}");
        return string.Join('\n', all.Prepend(Markdown.Escape($"{choice.Register} chooses the system call:")));
    }

    private static ulong? ValueBefore(ProgramCode code, CodeNode trap, ExitCondition choice)
    {
        var first = trap;
        while (!first.IsLabelled && !first.FollowsCall && first.Previous is { } previous && trap.Index - first.Index < LongestSetUp)
        {
            first = previous;
        }

        var context = new FlowContext(code, new Locations(code.Machine), new Findings());
        var stepper = new Stepper(context);
        var routine = new Routine(first, RoutineKind.Fragment, null);
        var state = context.Locations.Start.Copy();
        for (var node = first; node != trap && state.KnowsBank; node = node.Next!)
        {
            stepper.Run(new Visit(routine, node, state), []);
        }

        return state.KnowsBank ? state[choice.Register].Value.Low(choice.Width) : null;
    }
}
