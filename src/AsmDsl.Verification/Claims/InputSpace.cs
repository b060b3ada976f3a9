using System.Linq.Expressions;
using System.Numerics;

namespace AsmDsl.Verification.Claims;

/// <summary>Numbers the inputs of a claim that has few enough to try.</summary>
internal sealed class InputSpace
{
    private const int MostInputs = 1 << 24;

    private readonly (InputDomain Domain, int Count, int Stride)[] axes;

    private InputSpace(InputDomain[] domains)
    {
        axes = new (InputDomain, int, int)[domains.Length];
        for (var i = domains.Length - 1; i >= 0; i--)
        {
            axes[i] = (domains[i], (int)domains[i].Count!, Stride: Count);
            Count *= axes[i].Count;
        }
    }

    public int Count { get; } = 1;

    public static InputSpace? Of(Claim claim)
    {
        if (claim.Domains.Any(domain => domain.Count == 0))
        {
            throw new UndecidedException(Wording.NoInput);
        }

        var count = claim.Domains.Aggregate((BigInteger?)1, (product, domain) => product * domain.Count);
        return count <= MostInputs ? new InputSpace(claim.Domains) : null;
    }

    public static UndecidedException TooLarge() =>
        new("the inputs span more than 2^24 values, which is too many to try; bound them with a precondition, or use a solver");

    public object[] At(int index) => [.. axes.Select(axis => axis.Domain.At(index / axis.Stride % axis.Count))];

    /// <summary>What <see cref="At"/> gives for one parameter, as code that boxes no number.</summary>
    public Expression Parameter(Expression index, int position)
    {
        var (domain, count, stride) = axes[position];
        var type = domain.Type;
        var offset = Expression.Modulo(Expression.Divide(index, Expression.Constant(stride)), Expression.Constant(count));
        if (!domain.IsNumber)
        {
            return Expression.Convert(Expression.Call(Expression.Constant(domain), nameof(InputDomain.At), null, offset), type);
        }

        var first = domain.Elements.Least!.Value;
        var start = Expression.Constant(type == typeof(BigInteger) ? first : (object)(long)NumberType.Long.Wrap(first));
        var value = Expression.Add(start, Expression.Convert(offset, start.Type));
        return type == typeof(bool) ? Expression.NotEqual(value, Expression.Constant(0L)) : Expression.Convert(value, type);
    }
}
