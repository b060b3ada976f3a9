using System.Linq.Expressions;
using System.Reflection;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.State;

/// <summary>All the state that evaluating some expressions could read or change, as it is now.</summary>
/// <remarks>
/// It has three parts. What the expressions hold as constants can be swapped for copies. What compiled code reaches through a static
/// field cannot, so it is used as it is and watched for changes. A table that the expressions only look things up in needs neither.
/// </remarks>
internal sealed class Footprint
{
    private readonly (FieldInfo Field, object? Value)[] writtenStatics;
    private readonly List<object> tables = [];

    private Footprint(IReadOnlyList<Expression> expressions)
    {
        var roots = new List<object?>();
        foreach (var expression in expressions)
        {
            Code.Add(expression);
            Tables.Separate(expression, roots, tables);
        }

        // Objects bring code, through their types and delegates, and code brings more fields to follow.
        int version;
        do
        {
            version = Code.Version;
            var statics = new ObjectGraph([.. Code.Statics.Select(ValueOf)], new GraphRules { Code = Code });
            Statics = statics;
            Captured = new ObjectGraph(roots, new GraphRules { Code = Code, Replace = value => statics.Reaches(value) ? value : null });
        }
        while (version != Code.Version);

        writtenStatics = [.. Code.Statics.Where(Code.Writes).Select(field => (field, ValueOf(field)))];
    }

    public CodeScanner Code { get; } = new();

    /// <summary>What the constants lead to, short of <see cref="Statics"/>.</summary>
    public ObjectGraph Captured { get; }

    /// <summary>What static fields lead to.</summary>
    public ObjectGraph Statics { get; }

    /// <summary>Whether there is static state that could change. All threads would share it.</summary>
    public bool HasStatics => !Statics.IsEmpty || writtenStatics.Length > 0;

    /// <summary>Whether the expressions give the same value whenever they are evaluated.</summary>
    public bool IsConstant => !HasStatics && Captured.IsEmpty && tables.Count == 0;

    /// <summary>Whether the user's own machine could be run, since a static field leads to it.</summary>
    public bool HasStaticMachine => Statics.Objects.Any(value => value is Simulation.Processor);

    /// <summary>The objects that could be changed.</summary>
    public IEnumerable<object> Changeable => Captured.Objects.Concat(Statics.Objects);

    public static Footprint Of(params IReadOnlyList<Expression> expressions) => new(expressions);

    /// <summary>Whether an object that can change could be read.</summary>
    public bool Reads(object value) => Captured.IndexOf(value) is not null || Statics.IndexOf(value) is not null
        || tables.Exists(table => ReferenceEquals(table, value));

    /// <summary>Whether some other expressions could change what these read.</summary>
    public bool DependsOn(Footprint other) =>
        other.Changeable.Any(Reads) || other.writtenStatics.Any(written => Code.Touches(written.Field));

    /// <summary>Refuses the claim if a run has changed static state, since the next input would not start from the same.</summary>
    public void RequireSameStatics()
    {
        var changed = Array.Find(writtenStatics, each => !TypeShape.AreIdentical(each.Field.FieldType, each.Value, ValueOf(each.Field)));
        if (changed.Field is not null || !Statics.IsUnchanged)
        {
            var suspects = changed.Field is { } field ? [field] : Code.Statics.Where(each => Statics.IndexOf(ValueOf(each)) is not null);
            throw new UndecidedException(
                $"the claim changes static state ({string.Join(" or ", suspects.Select(Wording.Of))}), so its inputs would not all start "
                + "from the same; have the claim itself pass that state to the method that uses it, or keep it in a local variable");
        }
    }

    private static object? ValueOf(FieldInfo field)
    {
        if (field.DeclaringType!.ContainsGenericParameters)
        {
            throw new UndecidedException($"a generic virtual method uses {Wording.Of(field)}, which cannot be watched; make it a local");
        }

        var value = field.GetValue(null);
        StaticLazy.Settle(value);
        return value;
    }
}
