using System.Collections.Immutable;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>A number of steps, with limits that hold for every input.</summary>
internal readonly record struct StepTally(Term Count, long Least, long Most)
{
    public static StepTally Of(TermPool terms, long steps) => new(terms.Constant(steps, 32), steps, steps);

    public static StepTally operator +(StepTally a, StepTally b) => new(a.Count + b.Count, a.Least + b.Least, a.Most + b.Most);

    public static StepTally Select(Term condition, StepTally whenSet, StepTally whenClear) =>
        new(condition.Select(whenSet.Count, whenClear.Count), Math.Min(whenSet.Least, whenClear.Least), Math.Max(whenSet.Most, whenClear.Most));
}

/// <summary>A call that has not returned. It guides the order in which paths run, and nothing depends on its being right.</summary>
internal sealed record CallChain(CallChain? Caller, ulong ReturnAddress)
{
    public int Depth { get; } = 1 + (Caller?.Depth ?? 0);
}

/// <summary>The state of a machine for some of the inputs, as changes to a real machine that stands still. A copy is cheap, and shares nothing that changes.</summary>
internal sealed record MachinePath
{
    public required Condition Condition { get; set; }

    /// <summary>Whether some input is known to take it.</summary>
    public bool IsTaken { get; set; } = true;

    public ulong Pc { get; set; }

    public ulong? PendingTarget { get; set; }

    public CallChain? Calls { get; set; }

    public ImmutableDictionary<int, Term> Slots { get; set; } = [];

    public ImmutableDictionary<(MemorySpace Space, ulong Address), Term> Cells { get; set; } = [];

    /// <summary>It is cloned before anything may change it.</summary>
    public required MachineEnvironment Environment { get; set; }

    /// <summary>What has yet to be read.</summary>
    public ImmutableList<TextPiece> Input { get; set; } = [];

    public ImmutableList<TextPiece> Output { get; set; } = [];

    public Term? ExitStatus { get; set; }

    /// <summary>Whether a whole program has run, so that the next call must clear up first.</summary>
    public bool HasRun { get; set; }

    /// <summary>The steps since the machine was made.</summary>
    public required StepTally Steps { get; set; }

    /// <summary>The most steps that any of its inputs has taken in this call or run.</summary>
    public int Length { get; set; }

    /// <summary>How often, in this call or run, the inputs have decided what the instruction at each address does.</summary>
    public ImmutableDictionary<ulong, int> Decisions { get; set; } = [];

    /// <summary>Whether its last step went to an address no higher.</summary>
    public bool WentBack { get; set; }

    public bool CanJoin(MachinePath other) =>
        Pc == other.Pc && PendingTarget == other.PendingTarget && Calls == other.Calls && Environment == other.Environment
        && HasRun == other.HasRun && (ExitStatus is null) == (other.ExitStatus is null) && Same(Input, other.Input) && Same(Output, other.Output);

    /// <summary>One path for the inputs of both.</summary>
    public MachinePath Join(MachinePath other, StartingState start)
    {
        var (either, isOther) = Condition.Join(Condition, other.Condition);
        return this with
        {
            Condition = either,
            IsTaken = IsTaken || other.IsTaken,
            Slots = Choose(isOther, other.Slots, Slots, start.Slot),
            Cells = Choose(isOther, other.Cells, Cells, (cell, _) => start.Cell(cell.Space, cell.Address)),
            ExitStatus = ExitStatus is null ? null : isOther.Select(other.ExitStatus!, ExitStatus),
            Steps = StepTally.Select(isOther, other.Steps, Steps),
            Length = Math.Max(Length, other.Length),
            Decisions = Decisions.SetItems(other.Decisions.Where(entry => entry.Value > Decisions.GetValueOrDefault(entry.Key))),
            WentBack = WentBack || other.WentBack,
        };
    }

    private static bool Same(ImmutableList<TextPiece> a, ImmutableList<TextPiece> b) => a == b || (a.Count == b.Count && a.SequenceEqual(b));

    private static ImmutableDictionary<TKey, Term> Choose<TKey>(
        Term condition, ImmutableDictionary<TKey, Term> whenSet, ImmutableDictionary<TKey, Term> whenClear, Func<TKey, int, Term> unchanged)
        where TKey : notnull => whenSet == whenClear ? whenSet : whenClear.SetItems(whenSet.Keys.Union(whenClear.Keys).Select(key =>
        {
            var (set, clear) = (whenSet.GetValueOrDefault(key), whenClear.GetValueOrDefault(key));
            return KeyValuePair.Create(key, set == clear ? set! : condition.Select(set ?? unchanged(key, clear!.Width), clear ?? unchanged(key, set!.Width)));
        }));
}
