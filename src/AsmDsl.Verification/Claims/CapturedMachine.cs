using System.Linq.Expressions;
using System.Reflection;

namespace AsmDsl.Verification.Claims;

/// <summary>A machine from outside a claim. It is never run: each input gets a fresh one with the same registers and memory.</summary>
internal sealed class CapturedMachine
{
    private const BindingFlags OwnFields = BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly;

    private readonly Simulator original;
    private readonly Func<Simulator> make;

    public CapturedMachine(Simulator original)
    {
        this.original = original;
        var type = original.GetType();
        var processor = original.Processor;
        var hasCheckedHistory = processor.Options.IsChecked && original.Steps > 0;
        if (processor.Observers.Length > 0 || processor.Environment.LiveBlocks().Any() || hasCheckedHistory)
        {
            throw Refuse("has stubs, breakpoints, a trace, heap blocks or the history of a checked run");
        }

        if (processor.Options.Input is not null || processor.Options.Output is not null)
        {
            throw Refuse("has streams of its own");
        }

        for (var own = type; own.Assembly != typeof(Simulator).Assembly; own = own.BaseType!)
        {
            if (own.GetFields(OwnFields) is [var first, ..])
            {
                throw Refuse($"has a field of its own, {first.Name}");
            }
        }

        var creation = Creation(type, original.Image, processor.Options) ?? throw Refuse("has no constructor that takes RunOptions");
        make = Expression.Lambda<Func<Simulator>>(creation).Compile();

        UndecidedException Refuse(string why) =>
            new($"the captured {type.Name} cannot be copied for each input, because it {why}; make the machine inside the claim");
    }

    public Simulator Copy()
    {
        var copy = make();
        copy.CopyFrom(original);
        return copy;
    }

    private static NewExpression? Creation(Type type, ProgramImage image, RunOptions options)
    {
        if (type.GetConstructor([typeof(ProgramImage), typeof(RunOptions)]) is { } general)
        {
            return Expression.New(general, Expression.Constant(image), Expression.Constant(options));
        }

        return type.GetConstructor([typeof(RunOptions)]) is { } bound ? Expression.New(bound, Expression.Constant(options)) : null;
    }
}
