using AsmDsl.Analysis;

namespace AsmDsl.Inference;

/// <summary>What the text of a program says for or against the machines that accept it. Each test keeps at least one of them.</summary>
internal static class Evidence
{
    /// <summary>A program sets up a trap within so many instructions before it.</summary>
    private const int LongestSetUp = 6;

    /// <summary>One instruction that only a slot could run may as well be one that the writer meant to skip.</summary>
    private const int FewestFilledSlots = 2;

    /// <summary>Applies the tests, the surest first.</summary>
    public static List<Candidate> Narrow(List<Candidate> candidates, IReadOnlyList<AssemblySource> sources, CancellationToken cancellation)
    {
        var marked = ToolMarks.IdsIn(sources);
        candidates = Best(candidates, candidate => !candidate.Machine.IsMeantForAnother(candidate.Program));
        candidates = Best(candidates, candidate => marked.Contains(candidate.Machine.Id));
        candidates = Best(candidates, StartsAsItsToolsDo);
        candidates = Best(candidates, candidate => ToolMarks.HasUsualWords(candidate.Machine, sources));
        candidates = ByNamedEntry(candidates);
        var isTooLarge = candidates[0].Program.Modules.Sum(module => (long)module.Placements.Count) > Limits.AnalyzedStatements;
        if (candidates.Count == 1 || isTooLarge)
        {
            return candidates;
        }

        candidates = ByDelaySlots(candidates, cancellation);
        return Best(candidates, candidate => HasPreparedTraps(new ProgramCode(candidate.Program, cancellation)));
    }

    /// <summary>The candidates with the highest score.</summary>
    public static List<Candidate> Best<T>(List<Candidate> candidates, Func<Candidate, T> score) =>
        candidates.Count > 1 ? [.. candidates.GroupBy(score).MaxBy(group => group.Key)!] : candidates;

    private static bool HasNamedEntry(Candidate candidate) =>
        Array.Exists(candidate.Machine.Linking.EntryNames, name => candidate.Image.FindSymbol(name) is not null);

    private static bool StartsAsItsToolsDo(Candidate candidate) =>
        candidate.Machine.Linking.EntryNames.Length == 0 || HasNamedEntry(candidate);

    /// <summary>A program that has a label to start at is not meant to start on some other line.</summary>
    private static List<Candidate> ByNamedEntry(List<Candidate> candidates)
    {
        if (candidates.Count == 1)
        {
            return candidates;
        }

        var named = candidates.Where(HasNamedEntry).Select(EntryLine).ToList();
        return Best(candidates, candidate => named.Contains(EntryLine(candidate)));
    }

    private static SourceLocation? EntryLine(Candidate candidate) =>
        candidate.Image.Entry is { } entry ? candidate.Image.SourceMap.Find(candidate.Machine.CodeSpace, entry)?.Location : null;

    /// <summary>
    /// An instruction that could only ever run in a delay slot shows that there are slots. One that would be a mistake in a slot, or that
    /// starts something else, shows that there are none.
    /// </summary>
    private static List<Candidate> ByDelaySlots(List<Candidate> candidates, CancellationToken cancellation)
    {
        var delayed = candidates.FindAll(candidate => candidate.Machine.Instructions.HasDelaySlots);
        if (delayed.Count == 0 || delayed.Count == candidates.Count)
        {
            return candidates;
        }

        var jumps = new ProgramCode(delayed[0].Program, cancellation).Written.Where(IsJumpWithOpenSlot).ToList();
        var against = jumps.Count(jump => !CouldFillSlot(jump.Next));
        var filled = jumps.FindAll(jump => CouldFillSlot(jump.Next));
        var nops = filled.Count(jump => jump.Next!.Effects.IsNop);
        var inFavour = nops + filled.Count(HasWorkOnlyASlotCouldRun);
        if (against == 0 && (nops > 0 || inFavour >= FewestFilledSlots))
        {
            return delayed;
        }

        var hasNone = jumps.Count == 0 || (against > 0 && against >= inFavour);
        return hasNone ? [.. candidates.Except(delayed)] : candidates;
    }

    /// <summary>If more code that nothing reaches comes after it, the instruction is just the first of that.</summary>
    private static bool HasWorkOnlyASlotCouldRun(CodeNode jump) =>
        jump is { Effects.AlwaysLeaves: true, Next: { Effects.IsNop: false, Next: null or { IsLabelled: true } } };

    /// <summary>A slot that a pseudo-instruction fills for itself says nothing about its writer.</summary>
    private static bool IsJumpWithOpenSlot(CodeNode node) => node is { Effects.HasSlot: true, Next: null or { StartsStatement: true } };

    private static bool CouldFillSlot(CodeNode? next) => next is { Label: null, Effects.Jump: null, IsWholeStatement: true };

    /// <summary>Whether the program loads the registers that one of its traps reads, just before it.</summary>
    private static bool HasPreparedTraps(ProgramCode code) => code.Written.Any(node => node.Effects.CallsOut && IsPrepared(node));

    private static bool IsPrepared(CodeNode trap)
    {
        var services = trap.Block.Ops.Select(op => op.Target).OfType<Semantics.Service>();
        var inputs = services.SelectMany(service => service.Reads).ToList();
        for (var node = trap.Previous; node is not null && trap.Index - node.Index <= LongestSetUp; node = node.Previous)
        {
            if (node.Effects.IsPlain && node.Effects.Writes.Exists(inputs.Contains))
            {
                return true;
            }
        }

        return false;
    }
}
