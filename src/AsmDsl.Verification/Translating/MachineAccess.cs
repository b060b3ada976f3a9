using AsmDsl.Checking;
using AsmDsl.Execution;
using AsmDsl.Runtime;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.Paths;
using AsmDsl.Verification.Solving;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

/// <summary>
/// Does to a symbolic machine what <see cref="Simulator"/> and <see cref="RoutineCall"/> do to a real one,
/// for the inputs that meet a guard.
/// </summary>
internal sealed class MachineAccess(SymbolicMachine target, ProofContext context, Term guard)
{
    private readonly Machine machine = target.Processor.Machine;
    private readonly MemorySpace data = target.Processor.Machine.DataSpace;
    private readonly Explorer explorer = target.Explorer;

    public void Write(ulong address, Type type, Number value)
    {
        var (width, cells) = LayoutOf(type);
        var bits = ToBits(value, width);
        target.Change(guard, paths => explorer.Apply(paths, runner => runner.Supply(address, cells, bits)));
    }

    public Number Read(ulong address, Type type) => ReadElement(address, type, 0);

    public Number ReadElement(ulong address, Type type, int index) => ReadElement(target.Paths, address, type, index);

    public Number Read(Register register, Type type) =>
        FromBits(Observe(target.Paths, register.Width, runner => runner.Read(register)), type);

    /// <summary>Calls a routine, and gives what comes back: the elements of each array that is copied back, and then any result.</summary>
    public Number[] Call(RoutineSignature signature, SymbolicArgument[] arguments)
    {
        var binding = signature.On(machine);
        var convention = machine.Convention;
        var linkage = RoutineCall.Linkage.Of(target.Processor);
        ulong used = 0;
        var addresses = Array.ConvertAll(arguments, argument =>
            argument.Element is { } element ? linkage.Reserve(ref used, (ulong)(argument.Values.Length * LayoutOf(element).Cells)) : 0);
        if (used > linkage.ScratchLength)
        {
            throw new UndecidedException($"the strings and arrays of the call of {signature.Name} do not fit in {machine.Id}'s memory");
        }

        // The caller's stack pointer is a plain number, so paths that disagree about it are called one by one.
        var results = new List<(Term, Number[])>();
        target.Change(guard, paths =>
        {
            var returned = new List<MachinePath>();
            var stacks = new List<ulong>();
            var prepared = explorer.Apply(paths, runner =>
            {
                Begin(runner);
                runner.Environment.PrepareCall(runner);
                stacks.Add(convention.StackPointer is { } pointer ? runner.Concretize(runner.Read(pointer), "the stack pointer") : 0);
            });
            foreach (var (path, callerStack) in prepared.Zip(stacks))
            {
                var stack = callerStack + (ulong)binding.StackAdjustment;
                var entered = explorer.Apply([path], runner => Enter(runner, stack));
                var ended = explorer.Apply(explorer.Run(entered, stopsOnReturn: true), runner => Finish(runner, stack, callerStack));
                results.Add((path.Condition.Formula, Collect(ended, stack, path.Condition.Formula)));
                returned.AddRange(ended);
            }

            return returned;
        });
        return SymbolicMachine.Choose(
            results,
            (when, these, others) => [.. these.Zip(others, (one, other) => Number.Select(when, one, other))],
            none: Collect([], 0, context.Terms.False));

        void Enter(PathRunner runner, ulong stack)
        {
            foreach (var (position, argument) in arguments.Index())
            {
                var passing = binding.Arguments[position];
                var value = argument.Element is null ? argument.Values[0] : Lend(runner, argument, position, addresses[position]);
                Pass(runner, passing, stack, ToBits(value, passing.Shape.Width));
            }

            if (binding.StackAdjustment != 0)
            {
                runner[convention.StackPointer!] = stack;
            }

            runner.JumpTo((ulong)signature.Address);
            runner.RunFragment(linkage.Link);
            runner.TakeDiversion();
            runner.Path.Preserved = target.EnforcesConvention ? runner.Preserve() : null;
        }

        void Finish(PathRunner runner, ulong stack, ulong callerStack)
        {
            if (runner.Path.ExitStatus is not null)
            {
                throw new MachineFault(FaultKind.UnexpectedHalt, "the program halted");
            }

            runner.CheckReturn(binding, stack);
            if (convention.StackPointer is { } pointer && !(binding.Result is { Places: [var only] } && only.Register == pointer))
            {
                runner[pointer] = callerStack;
            }
        }

        Number[] Collect(List<MachinePath> ended, ulong stack, Term when)
        {
            var within = new MachineAccess(target, context, when);
            var values = new List<Number>();
            foreach (var (argument, address) in arguments.Zip(addresses).Where(each => each.First.IsCopiedBack))
            {
                values.AddRange(argument.Values.Select((_, i) => within.ReadElement(ended, address, argument.Element!, i)));
            }

            if (binding.Result is { } passing && signature.Result is { Type: var type })
            {
                var width = type == typeof(bool) ? passing.Places[^1].Width : passing.Shape.Width;
                values.Add(within.FromBits(Observe(ended, width, runner => Take(runner, passing, stack)), type));
            }

            return [.. values];
        }
    }

    public SymbolicRun Run(SymbolicText input)
    {
        var entry = target.Processor.Image.Entry ?? throw new InvalidOperationException("The program has no entry.");
        var before = target.Steps.Count;
        var ended = new List<MachinePath>();
        target.Change(guard, paths =>
        {
            var fed = paths.SelectMany(path => input.Cases.Select(each => path with
            {
                Condition = path.Condition.And(each.When),
                IsKnownFeasible = path.IsKnownFeasible && each.When.IsTrue,
                Input = each.Pieces,
                Output = [],
            }));
            var started = explorer.Apply(fed, runner =>
            {
                Begin(runner);
                runner.JumpTo(entry);
                runner.Environment.Start(runner);
                runner.Preserve();
            });
            return ended = explorer.Apply(explorer.Run(started, machine.ProgramsReturn), runner =>
            {
                if (runner.Path.ExitStatus is null)
                {
                    runner.HaltByReturning();
                }

                runner.Path.HasRun = true;
                runner.Environment.Finish(runner);
                runner.RequireNoLeaks();
            });
        });
        return new SymbolicRun(
            new SymbolicText([.. ended.Select(path => (path.Condition.Formula, path.Output))]),
            new Number((target.Steps.Count - before).Resize(64), NumberType.Long),
            new Number(Observe(ended, 32, runner => runner.Path.ExitStatus!), NumberType.Int));
    }

    private static void Begin(PathRunner runner)
    {
        if (runner.Path.HasRun)
        {
            runner.Environment.Recover(runner);
        }

        runner.BeginChecks();
        runner.Path.HasRun = false;
        runner.Path.StepsAtStart = runner.Path.Steps.Count.Resize(64);
        runner.Path.LooksAtEnd = 0;
        runner.Path.Length = 0;
        runner.Path.Decisions = [];
        runner.Path.WentBack = false;
    }

    private (int Width, int Cells) LayoutOf(Type type)
    {
        var scalar = Scalars.TypeOf(type);
        return (Scalars.ShapeOn(machine, scalar).Width, scalar.CellsOn(machine)!.Value);
    }

    private int CellsOf(Place place) => Passing.CellsOf(place, data);

    private Term Observe(IEnumerable<MachinePath> paths, int width, Func<PathRunner, Term> read)
    {
        var cases = target.Observe(paths, runner => read(runner).Resize(width));
        return SymbolicMachine.Choose(cases, (when, value, others) => when.Select(value, others), context.Terms.Constant(0, width));
    }

    private Number ReadElement(IEnumerable<MachinePath> paths, ulong address, Type type, int index)
    {
        var (width, cells) = LayoutOf(type);
        return FromBits(Observe(paths, width, runner => runner.Peek(data, address + (ulong)(index * cells), cells)), type);
    }

    private Number Lend(PathRunner runner, SymbolicArgument argument, int position, ulong address)
    {
        var (width, cells) = LayoutOf(argument.Element!);
        runner.Environment.Lend(runner, address, (long)argument.Values.Length * cells);
        foreach (var (index, value) in argument.Values.Index())
        {
            runner.Supply(address + (ulong)(index * cells), cells, ToBits(value, width));
        }

        runner.Guard(new GuardedSpan(position, address, (ulong)(argument.Values.Length * cells)));
        return new Number(context.Terms.Constant(address, 64), NumberType.Long);
    }

    private void Pass(PathRunner runner, Passing passing, ulong stack, Term bits)
    {
        foreach (var place in passing.Places.Reverse())
        {
            if (place.Register is { } register)
            {
                runner.Assign(register, bits);
            }
            else
            {
                runner.Supply(stack + (ulong)place.StackOffset, CellsOf(place), bits);
            }

            bits = bits.IsUnbounded ? bits : bits.Shift(TermKind.ShiftRight, bits.Like(place.Width));
        }
    }

    private Term Take(PathRunner runner, Passing passing, ulong stack) => passing.Places
        .Select(place => Take(runner, place, stack).Resize(place.Width))
        .Aggregate((high, low) => high.Concat(low));

    private Term Take(PathRunner runner, Place place, ulong stack) =>
        place.Register is { } register ? runner.Read(register) : runner.Peek(data, stack + (ulong)place.StackOffset, CellsOf(place));

    /// <summary>A value extended by its sign to 64 bits. It has to fit the width, as a signed or as an unsigned number.</summary>
    private Term ToBits(Number value, int width)
    {
        if (width == Bits.Unbounded)
        {
            return value.Integer;
        }

        context.RequireNever(guard & !value.FitsBits(width), "a value may not fit the machine's word");
        return value.Extend(64);
    }

    private Number FromBits(Term bits, Type type)
    {
        var wanted = NumberType.Of(type)!.Value;
        if (wanted == NumberType.Bool)
        {
            return Number.Of(!bits.IsZero);
        }

        var held = new Number(bits, new NumberType(bits.Width, wanted.IsSigned || bits.IsUnbounded));
        if (!bits.IsUnbounded)
        {
            return held.To(wanted);
        }

        context.RequireNever(guard & !held.Fits(wanted), "a result may not fit its type");
        return held with { Type = wanted };
    }
}
