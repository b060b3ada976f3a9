using System.Linq.Expressions;
using System.Runtime.CompilerServices;
using AsmDsl.Verification.Claims;
using AsmDsl.Verification.State;
using AsmDsl.Verification.Terms;

namespace AsmDsl.Verification.Translating;

// Real objects. A part of a claim that uses no input is simply run, on one copy of what the claim has captured. That copy serves all
// inputs, so it is exact only while it is the same for all. Once a routine has written an array or a machine has been taken over,
// the real object is out of date, and no code that could read it is run.
internal sealed partial class ClaimTranslator
{
    private readonly World world;
    private readonly Dictionary<Array, SymbolicArray> arrays = new(ReferenceEqualityComparer.Instance);

    // Real objects that no longer say what the claim's hold.
    private readonly List<object> outdated = [];

    // Real objects that symbolic values were made from, and that must therefore not change.
    private readonly List<object> relied = [];

    /// <summary>
    /// The value of a part that uses no input. Null if it cannot be run, or throws, so that it has to be followed instead.
    /// </summary>
    private object? RunAlone(Expression node) =>
        TryRun(node, mayChange: guard.IsTrue, out var value) ? Lift(value) ?? throw Refuse(node) : null;

    private bool TryRun(Expression node, bool mayChange, out object? value)
    {
        value = null;
        var code = world.Translate(node);
        var footprint = Footprint.Of(code);
        if (outdated.Exists(footprint.Reads))
        {
            return false;
        }

        var hasFinished = false;
        try
        {
            value = Expressions.Evaluate(code);
            hasFinished = true;
        }
        catch (Exception failure) when (!Trial.IsMisuse(failure))
        {
            // It counts only where an input reaches it.
        }

        claim.State.RequireSameStatics();
        if (!footprint.Captured.IsUnchanged)
        {
            if (!mayChange || !hasFinished || relied.Exists(footprint.Reads))
            {
                throw new UndecidedException(
                    $"a solver cannot follow '{node}', which changes what the claim has captured; do that before the proof, "
                    + "or keep to 2^24 inputs, which can all be tried");
            }

            effects++;
        }

        return hasFinished;
    }

    private object? Lift(object? value) => value switch
    {
        null => null,
        string text => SymbolicText.Of(terms, text),
        Simulator machine => Adopt(machine),
        Array array => LiftArray(array),
        SimulatorMemory => LiftView(value),
        _ when value.GetType().Name == typeof(DataView<>).Name && TrustedCode.IsOwn(value.GetType()) => LiftView(value),
        ITuple { Length: < 8 } tuple when IsTuple(tuple.GetType()) =>
            LiftAll(Enumerable.Range(0, tuple.Length).Select(i => tuple[i])) is { } items ? new SymbolicTuple(items) : null,
        _ => NumberType.Of(value.GetType()) is { } type ? new Number(terms.Constant(NumberType.Unbox(value), type.Width), type) : null,
    };

    /// <summary>Null if any cannot be lifted. Merely to be in a collection is no use of a machine.</summary>
    private object[]? LiftAll(IEnumerable<object?> values)
    {
        var items = values.Select(value => value is Simulator ? null : Lift(value)).ToArray();
        return Array.TrueForAll(items, item => item is not null) ? (object[])items! : null;
    }

    private SymbolicArray? LiftArray(Array array)
    {
        var type = array.GetType();
        var holdsObjects = type.GetElementType() == typeof(object) && array.Cast<object?>().Any(item => item is Array);
        if (!arrays.ContainsKey(array) && type.IsSZArray && !holdsObjects && LiftAll(array.Cast<object?>()) is { } items)
        {
            arrays[array] = new SymbolicArray(type.GetElementType()!, items) { Original = array };
            relied.Add(array);
        }

        return arrays.GetValueOrDefault(array);
    }

    private void Overwrite(SymbolicArray array, object[] items)
    {
        if (items.SequenceEqual(array.Items))
        {
            return;
        }

        if (array.Original is { } original)
        {
            if (claim.State.Statics.Reaches(original))
            {
                throw new UndecidedException(
                    "a routine writes an array that one of the claim's methods reaches through a static field; pass the routine a copy");
            }

            outdated.Add(original);
        }

        array.Items = items;
    }
}
