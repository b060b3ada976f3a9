using System.Linq.Expressions;
using System.Reflection;

namespace AsmDsl.Verification.Claims;

/// <summary>A machine from outside a claim. It is never run: each input gets a fresh one with the same registers and memory.</summary>
internal sealed class CapturedMachine
{
    private readonly Simulator original;
    private readonly Func<Simulator> make;

    public CapturedMachine(Simulator original)
    {
        this.original = original;
        var (type, processor) = (original.GetType(), original.Processor);
        if (processor.Observers.Length > 0 || processor.Environment.LiveBlocks().Any() || (processor.Options.IsChecked && original.Steps > 0))
        {
            throw Refuse("has stubs, breakpoints, a trace, heap blocks or the history of a checked run");
        }

        if (processor.Options.Input is not null || processor.Options.Output is not null)
        {
            throw Refuse("has streams of its own");
        }

        for (var own = type; own.Assembly != typeof(Simulator).Assembly; own = own.BaseType!)
        {
            if (own.GetFields(BindingFlags.Instance | BindingFlags.Public | BindingFlags.NonPublic | BindingFlags.DeclaredOnly) is [var first, ..])
            {
                throw Refuse($"has a field of its own, {first.Name}");
            }
        }

        var (image, options) = (Expression.Constant(original.Image), Expression.Constant(processor.Options));
        var creation = type.GetConstructor([typeof(ProgramImage), typeof(RunOptions)]) is { } general ? Expression.New(general, image, options)
            : type.GetConstructor([typeof(RunOptions)]) is { } bound ? Expression.New(bound, options)
            : throw Refuse("has no constructor that takes RunOptions");
        make = Expression.Lambda<Func<Simulator>>(creation).Compile();

        UndecidedException Refuse(string why) => new($"the captured {type.Name} cannot be copied for each input, because it {why}; make the machine inside the claim");
    }

    public Simulator Copy()
    {
        var copy = make();
        copy.CopyFrom(original);
        return copy;
    }
}
