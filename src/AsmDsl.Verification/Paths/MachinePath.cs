using System.Collections.Immutable;
using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Paths;

/// <summary>
/// The state of a machine for some of the inputs, as changes to a real machine that stands still.
/// A copy is cheap, and shares nothing that changes.
/// </summary>
internal sealed record MachinePath
{
    public required PathCondition Condition { get; set; }

    /// <summary>Whether some input is known to take it.</summary>
    public bool IsKnownFeasible { get; set; } = true;

    public ulong Pc { get; set; }

    public ulong? PendingTarget { get; set; }

    public ControlState<ulong> Control
    {
        get => new(Pc, PendingTarget);
        set
        {
            Pc = value.Pc;
            PendingTarget = value.PendingTarget;
        }
    }

    public CallChain? Calls { get; set; }

    public ImmutableDictionary<int, Term> Slots { get; set; } = [];

    public ImmutableDictionary<(MemorySpace Space, ulong Address), Term> Cells { get; set; } = [];

    /// <summary>It is copied before anything may change it.</summary>
    public required MachineEnvironment Environment { get; set; }

    /// <summary>What has yet to be read.</summary>
    public ImmutableList<TextPiece> Input { get; set; } = [];

    public ImmutableList<TextPiece> Output { get; set; } = [];

    public Term? ExitStatus { get; set; }

    /// <summary>Whether a whole program has run, so that the next call must clear up first.</summary>
    public bool HasRun { get; set; }

    /// <summary>The steps since the claim first came to the machine.</summary>
    public required StepTally Steps { get; set; }

    /// <summary>
    /// What <see cref="Steps"/> was at the start of the last call or run, in 64 bits. It is negative for one before the claim.
    /// </summary>
    public required Term StepsAtStart { get; set; }

    /// <summary>How often, in this call or run, it has found the input at an end.</summary>
    public int LooksAtEnd { get; set; }

    /// <summary>On a checked machine, the strings and spans of the last call.</summary>
    public GuardedSpan[] Spans { get; set; } = [];

    /// <summary>What each preserved register must hold when the call that is under way returns, if that is checked.</summary>
    public Term[]? Preserved { get; set; }

    /// <summary>The most steps that any of its inputs has taken in this call or run.</summary>
    public int Length { get; set; }

    /// <summary>How often, in this call or run, the inputs have decided what the instruction at each address does.</summary>
    public ImmutableDictionary<ulong, int> Decisions { get; set; } = [];

    /// <summary>Whether its last step went to an address no higher.</summary>
    public bool WentBack { get; set; }

    /// <summary>Whether two paths differ only in what a term can choose between: registers, memory, the exit status and steps.</summary>
    public bool CanJoin(MachinePath other) => IsAtSamePlace(other) && HasSameSurroundings(other);

    /// <summary>One path for the inputs of both.</summary>
    public MachinePath Join(MachinePath other, StartingState start)
    {
        var (either, isOther) = PathCondition.Join(Condition, other.Condition);
        return this with
        {
            Condition = either,
            IsKnownFeasible = IsKnownFeasible || other.IsKnownFeasible,
            Slots = Choose(isOther, other.Slots, Slots, start.Slot),
            Cells = Choose(isOther, other.Cells, Cells, (cell, _) => start.Cell(cell.Space, cell.Address)),
            ExitStatus = ExitStatus is null ? null : isOther.Select(other.ExitStatus!, ExitStatus),
            Steps = StepTally.Select(isOther, other.Steps, Steps),
            StepsAtStart = isOther.Select(other.StepsAtStart, StepsAtStart),
            LooksAtEnd = Math.Max(LooksAtEnd, other.LooksAtEnd),
            Length = Math.Max(Length, other.Length),
            Decisions = Decisions.SetItems(other.Decisions.Where(entry => entry.Value > Decisions.GetValueOrDefault(entry.Key))),
            WentBack = WentBack || other.WentBack,
        };
    }

    private static bool Same(ImmutableList<TextPiece> a, ImmutableList<TextPiece> b) =>
        a == b || (a.Count == b.Count && a.SequenceEqual(b));

    /// <summary>
    /// Joins two sets of changes. <paramref name="unchanged"/> gives the starting value, of a width, where only one has a key.
    /// </summary>
    private static ImmutableDictionary<TKey, Term> Choose<TKey>(
        Term condition, ImmutableDictionary<TKey, Term> whenSet, ImmutableDictionary<TKey, Term> whenClear, Func<TKey, int, Term> unchanged)
        where TKey : notnull
    {
        if (whenSet == whenClear)
        {
            return whenSet;
        }

        var keys = whenSet.Keys.Union(whenClear.Keys);
        return whenClear.SetItems(keys.Select(key => KeyValuePair.Create(key, Chosen(key))));

        Term Chosen(TKey key)
        {
            var set = whenSet.GetValueOrDefault(key);
            var clear = whenClear.GetValueOrDefault(key);
            return set == clear ? set! : condition.Select(set ?? unchanged(key, clear!.Width), clear ?? unchanged(key, set!.Width));
        }
    }

    private bool IsAtSamePlace(MachinePath other) =>
        Control == other.Control && Calls == other.Calls && HasRun == other.HasRun && (ExitStatus is null) == (other.ExitStatus is null);

    private bool HasSameSurroundings(MachinePath other) =>
        Environment == other.Environment && Same(Input, other.Input) && Same(Output, other.Output)
        && Preserved == other.Preserved && Spans.SequenceEqual(other.Spans);
}
