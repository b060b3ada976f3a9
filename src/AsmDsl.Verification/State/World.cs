using System.Linq.Expressions;
using AsmDsl.Verification.Claims;

namespace AsmDsl.Verification.State;

/// <summary>One copy of all that a claim has captured.</summary>
internal sealed class World(ObjectGraph captured)
{
    private readonly object[] copies = captured.Copy();

    private Dictionary<object, object> Originals => field ??= new(
        copies.Zip(captured.Objects, KeyValuePair.Create), ReferenceEqualityComparer.Instance);

    /// <summary>What stands here for a captured object. That is the object itself if it needs no copy.</summary>
    public object? CopyOf(object? original) => captured.IndexOf(original) is { } index ? copies[index] : original;

    /// <summary>Null unless the object is one of the copies.</summary>
    public object? OriginalOf(object? copy) => copy is null ? null : Originals.GetValueOrDefault(copy);

    /// <summary>An expression that works on the copies.</summary>
    public Expression Translate(Expression node) => Expressions.Replace(
        node, part => part is ConstantExpression constant ? Expression.Constant(CopyOf(constant.Value), constant.Type) : null);
}
