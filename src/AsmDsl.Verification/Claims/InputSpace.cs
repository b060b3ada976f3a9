using System.Linq.Expressions;
using System.Numerics;

namespace AsmDsl.Verification.Claims;

/// <summary>Numbers the inputs of a claim that has few enough to try, given its types and the plain bounds in its precondition.</summary>
internal sealed class InputSpace
{
    private const int MostInputs = 1 << 24;

    private readonly Claim claim;
    private readonly (BigInteger First, int Count, int Stride)[] axes;

    private InputSpace(Claim claim, (BigInteger Least, BigInteger Count)[] ranges)
    {
        this.claim = claim;
        axes = new (BigInteger, int, int)[ranges.Length];
        for (var i = ranges.Length - 1; i >= 0; i--)
        {
            axes[i] = (ranges[i].Least, (int)ranges[i].Count, Stride: Count);
            Count *= axes[i].Count;
        }
    }

    public int Count { get; } = 1;

    public static InputSpace? Of(Claim claim)
    {
        var ranges = claim.Parameters.Select((parameter, i) => RangeOf(parameter, claim.Types[i], claim.Given)).ToArray();
        if (ranges.Any(range => range?.Count <= 0))
        {
            throw new UndecidedException(Wording.NoInput);
        }

        return ranges.Aggregate((BigInteger?)1, (count, range) => count * range?.Count) <= MostInputs
            ? new InputSpace(claim, Array.ConvertAll(ranges, range => range!.Value))
            : null;
    }

    public static UndecidedException TooLarge() =>
        new("the inputs span more than 2^24 values, which is too many to try; bound them with a precondition, or use a solver");

    public object[] At(int index) =>
        [.. axes.Select((axis, i) => NumberType.Box(axis.First + (index / axis.Stride % axis.Count), claim.Parameters[i].Type))];

    /// <summary>What <see cref="At"/> gives for one parameter, as code that boxes nothing.</summary>
    public Expression Parameter(Expression index, int position)
    {
        var (first, count, stride) = axes[position];
        var type = claim.Parameters[position].Type;
        var offset = Expression.Modulo(Expression.Divide(index, Expression.Constant(stride)), Expression.Constant(count));
        var start = Expression.Constant(type == typeof(BigInteger) ? first : (object)(long)NumberType.Long.Wrap(first));
        var value = Expression.Add(start, Expression.Convert(offset, start.Type));
        return type == typeof(bool) ? Expression.NotEqual(value, Expression.Constant(0L)) : Expression.Convert(value, type);
    }

    private static (BigInteger Least, BigInteger Count)? RangeOf(ParameterExpression parameter, NumberType type, Expression given)
    {
        BigInteger? least = type.IsUnbounded ? null : type.Least;
        BigInteger? greatest = type.IsUnbounded ? null : type.Greatest;
        Narrow(given);
        return least is { } low && greatest is { } high ? (low, high - low + 1) : null;

        void Narrow(Expression condition)
        {
            if (condition is BinaryExpression { NodeType: ExpressionType.AndAlso or ExpressionType.And } both)
            {
                Narrow(both.Left);
                Narrow(both.Right);
            }
            else if (condition is BinaryExpression comparison && IsNumber(comparison.Left) && IsNumber(comparison.Right))
            {
                Bound(comparison.Left, comparison.NodeType, comparison.Right, isMirrored: false);
                Bound(comparison.Right, comparison.NodeType, comparison.Left, isMirrored: true);
            }
        }

        void Bound(Expression subject, ExpressionType relation, Expression other, bool isMirrored)
        {
            var isLess = relation is ExpressionType.LessThan or ExpressionType.LessThanOrEqual;
            var isGreater = relation is ExpressionType.GreaterThan or ExpressionType.GreaterThanOrEqual;
            if (Unwidened(subject) != parameter || other is not ConstantExpression { Value: { } constant })
            {
                return;
            }

            var limit = NumberType.Unbox(constant);
            var gap = relation is ExpressionType.LessThan or ExpressionType.GreaterThan ? 1 : 0;
            if (relation == ExpressionType.Equal || (isMirrored ? isGreater : isLess))
            {
                greatest = BigInteger.Min(greatest ?? limit, limit - gap);
            }

            if (relation == ExpressionType.Equal || (isMirrored ? isLess : isGreater))
            {
                least = BigInteger.Max(least ?? limit, limit + gap);
            }
        }
    }

    private static bool IsNumber(Expression node) => NumberType.Of(node.Type) is not null;

    private static Expression Unwidened(Expression node) =>
        node is UnaryExpression { NodeType: ExpressionType.Convert or ExpressionType.ConvertChecked, Operand: var operand }
        && NumberType.Of(operand.Type) is { } from && NumberType.Of(node.Type)?.Includes(from) == true
            ? Unwidened(operand)
            : node;
}
