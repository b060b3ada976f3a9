using System.Linq.Expressions;
using Xunit.Abstractions;

namespace AsmDsl.Verification.Tests;

/// <summary>A claim means plain C#, from the same starting state for each input.</summary>
public class StateTests(ITestOutputHelper log)
{
    private static readonly int[] Shared = [1, 2];
    private static readonly int[] Squares = [0, 1, 4, 9];
    private static readonly Traps Reached = new();
    private static readonly Lazy<int[]> Cubes = new(() => [0, 1, 8, 27]);
    private static int calls;
    private static bool hasArrived;

    private readonly Traps own = new();

    private static Traps Named { get; } = new();

    [OracleFact("z3")]
    public void AWriteToACapturedArrayShowsThroughEveryNameForIt()
    {
        int[] values = [1, 2];
        var holder = (Items: values, Count: 2);
        List<int[]> nested = [values];
        Both(ProofOutcome.Refuted, n => new Traps().Ruin(values, n) == 0 && values[0] <= values[1]);
        Both(ProofOutcome.Refuted, n => new Traps().Ruin(Shared, n) == 0 && Shared[0] <= Shared[1]);
        Both(ProofOutcome.Proved, n => values[0] == 1 && new Traps().Ruin(values, n) == 0 && holder.Items[0] == n);
        Both(ProofOutcome.Proved, n => (n < 0 || new Traps().Ruin(values, n) == 0) && values[0] == (n < 0 ? 1 : n));
        NeverProved(n => new Traps().Ruin(values, n) == 0 && nested[0][0] == 1);
        NeverProved(n => new Traps().Ruin(values, n) == 0 && values.Sum() == 3);
        NeverProved(n => Prove.Let(values.Select(each => each + 1), later => new Traps().Ruin(values, n) == 0 && later.Max() == 3));
        Assert.Equal([1, 2, 1, 2], values.Concat(Shared));
    }

    [OracleFact("z3")]
    public void ViewsAndDelegatesSeeTheCopyOfTheirMachine()
    {
        var machine = new Traps();
        var memory = machine.Memory;
        var pair = machine.Pair;
        Func<int> head = () => machine.Head;
        Func<int, int> push = machine.Push;
        Both(ProofOutcome.Refuted, n => machine.Push(n) != 0 && memory.Read<int>(Traps.Labels.Head) == 0);
        Both(ProofOutcome.Proved, n => Prove.After(machine, m => m.Keep(n)).Head == 0 && pair[0] == n);
        NeverProved(n => machine.Push(n) != 0 && head() == 0);
        NeverProved(n => push(n) != 0 && machine.Head == 0);
        NeverProved(n => push(1) != 0 && machine.Head == 0);
        Prove.ForAll((sbyte n) => head() == 0 && push(n) == head()).ThrowIfNotProved();
        Assert.Equal(0, machine.Steps);
    }

    [OracleFact("z3")]
    public void ACapturedMachineKeepsItsHeapInputOutputAndSteps()
    {
        var machine = new Traps();
        machine.SetInput("ab");
        var first = machine.Push(1);
        machine.Echo(7);
        Both(ProofOutcome.Proved, n => machine.Push(n) == first + 8);
        Both(ProofOutcome.Proved, n => machine.Echo(5) == 'b' && machine.Output == "75");
        var steps = machine.Steps;
        Both(ProofOutcome.Proved, n => machine.LastSteps == 5 && machine.Same(n) == n && machine.LastSteps == 2 && machine.Steps == steps + 2);
    }

    [OracleFact("z3")]
    public void ACapturedMachineKeepsItsRandomNumbersAndFiles()
    {
        var machine = Load("sparc", "f: save %sp, -96, %sp\n call rand\n nop\n ret\n restore %o0, 0, %o0");
        var first = machine.Call<int>("f");
        machine.Files.WriteAllText("notes", "x");
        Both(ProofOutcome.Refuted, n => machine.Call<int>("f", n) == first);
        Prove.ForAll((sbyte n) => machine.Call<int>("f", n) != first && machine.Files.Exists("notes")).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void DevicesAndStubsAreCopiedWithTheirMachine()
    {
        var port = new CountingPort();
        var machine = new Traps();
        machine.Memory.Map(Traps.Labels.Port, 4, port);
        NeverProved(n => machine.Sense(n) == 0);
        NeverProved(n => new Wired().Sense(n) == 0);
        NeverProved(n => machine.Sense(n) >= 0 && port.Uses == 0);
        Prove.ForAll((sbyte n) => machine.Sense(n) == (n == 77 ? 1 : 0) && port.Uses == 1).ThrowIfNotProved();
        Both(ProofOutcome.Proved, n => new Wired().Same(n) == n);

        var seen = 0;
        machine.Stub("same", (int n) => seen += n);
        Prove.ForAll((sbyte n) => machine.Same(n) == n && seen == n).ThrowIfNotProved();
        Assert.Equal((0, 0), (port.Uses, seen));
    }

    [OracleFact("z3")]
    public void NothingIsEvaluatedBeforeItsTime()
    {
        var count = 0;
        var queue = new Queue<int>([1, 2, 3]);
        Func<int> next = () => ++count;
        Both(ProofOutcome.Refuted, n => next() > 0 && count == 0);
        Both(ProofOutcome.Proved, n => next() + next() == 3);
        Both(ProofOutcome.Refuted, n => queue.Dequeue() == 1 && queue.Count == 3);
        NeverProved(n => (n != 5 || next() > 0) && count == 0);
        NeverProved(n => int.TryParse($"{n}", out count) && count == 0);
        NeverProved(n => Enumerable.Range(0, 2).All(i => next() == 1));
        NeverProved(n => Latecomer.Touch(n) && !hasArrived);
        Assert.Equal((0, 3), (count, queue.Count));
    }

    [OracleFact("z3")]
    public void WhatCannotStartAfreshIsUnknown()
    {
        Unknown("StateTests.calls", Prove.ForAll((sbyte n) => IsLateOrFirst(n)));
        Unknown("static field", Prove.ForAll((sbyte n) => PushOntoReached(n) != 0));
        Unknown("DateTime", Prove.ForAll((sbyte n) => DateTime.Now.Year > n));
        Unknown("Random.Shared", Prove.ForAll((sbyte n) => Random.Shared.Next(1000) != n - 200));
        using var signal = new ManualResetEvent(false);
        var held = new List<object> { signal };
        Unknown("ManualResetEvent in held", Prove.ForAll((sbyte n) => held.Remove(n) || held.Count == 1));
        var byIdentity = new Dictionary<int[], int> { [Shared] = 1 };
        Unknown("keys that can change", Prove.ForAll((sbyte n) => byIdentity.TryAdd(n > 0 ? Shared : Squares, n) || true));
        Unknown("Traps.NotQuiteSame", Prove.ForAll((int n) => new Traps().NotQuiteSame(n) == n));
        Unknown("Traps.NotQuiteHead", Prove.ForAll((int n) => new Traps { Head = n }.NotQuiteHead == n));
        Assert.Equal(0, Reached.Steps);
    }

    [OracleFact("z3")]
    public void EverydayWaysToNameAMachineOrATableAreFollowed()
    {
        List<Traps> machines = [new(), new()];
        var lazy = new Lazy<Traps>(() => new Traps());
        var options = new RunOptions { StepLimit = 50 };
        var limits = new List<int> { 5, 6, 7 };
        Both(ProofOutcome.Proved, n => Named.Same(n) == own.Same(n) && Reached.Same(n) == Make().Same(n));
        Both(ProofOutcome.Proved, n => machines[0].Push(n) == machines[1].Push(n) && machines[0].Head != 0);
        Both(ProofOutcome.Proved, n => lazy.Value.Same(n) == new Traps(options).Same(n));
        Both(ProofOutcome.Proved, n => Make().Push(n) == Make().Push(n) && Squares[n & 3] == (n & 3) * (n & 3) && Squares.Sum() == 14);
        Prove.ForAll((int n) => Logged(n) == limits[n] - 5, n => n >= 0 && n < limits.Count && limits[n] > 0).ThrowIfNotProved();
        Prove.ForAll((byte n) => Cube(n & 3) == Squares[n & 3] * (n & 3) && Digits(n).Count() == $"{n}".Length).ThrowIfNotProved();
        var traced = new RunOptions { Trace = log.WriteLine };
        Prove.ForAll((bool b) => new Traps(traced).Same(b ? 1 : 0) < 2).ThrowIfNotProved();
        Prove.ForAll((byte n) => Load("ram", "f: LOAD 1\n HALT", null).Call<int>("f", n) == n).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void APreconditionMayUseTheClaimsMachineUnlessThatMatters()
    {
        var machine = new Traps();
        foreach (var options in new[] { BySolver, ByTrying })
        {
            Prove.ForAll((sbyte n) => machine.Same(n) > 0, n => machine.Same(n) > 5, options).ThrowIfNotProved();
            Unknown("precondition has changed", Prove.ForAll((sbyte n) => machine.Head == 0, n => machine.Push(n) != 0, options));
        }
    }

    private static void Both(ProofOutcome expected, Expression<Func<sbyte, bool>> claim) => Assert.All([BySolver, ByTrying], options =>
    {
        var result = Prove.ForAll(claim, options: options);
        Assert.True(result.Outcome == expected, $"{claim}\n{options.Method}: {result}");
    });

    /// <summary>Trying every input refutes it, and a solver at least does not prove it.</summary>
    private static void NeverProved(Expression<Func<sbyte, bool>> claim)
    {
        Refuted(Prove.ForAll(claim, options: ByTrying));
        Assert.NotEqual(ProofOutcome.Proved, Prove.ForAll(claim, options: BySolver).Outcome);
    }

    private static bool IsLateOrFirst(int n) => calls++ > 0 || n == sbyte.MinValue;

    private static int PushOntoReached(int n) => Reached.Push(n);

    private static int Cube(int n) => Cubes.Value[n];

    private static Traps Make() => new();

    private static IEnumerable<int> Digits(int n)
    {
        do
        {
            yield return n % 10;
            n /= 10;
        }
        while (n > 0);
    }

    private int Logged(int n)
    {
        log.WriteLine($"{n}");
        Assert.InRange(n, 0, 2);
        return own.Same(n);
    }

    private static class Latecomer
    {
        static Latecomer() => Arrive();

        public static bool Touch(int n) => n < 1000;

        private static void Arrive() => hasArrived = true;
    }

    private sealed class Wired : Traps
    {
        public Wired() => Memory.Map(Labels.Port, 4, new CountingPort());
    }
}
