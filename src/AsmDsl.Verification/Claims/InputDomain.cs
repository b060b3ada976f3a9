using System.Linq.Expressions;
using System.Numerics;

namespace AsmDsl.Verification.Claims;

/// <summary>The values that one parameter can have. A number is treated as a sequence of one.</summary>
/// <param name="Type">The parameter's type.</param>
/// <param name="ElementType">That of its elements or characters, or for a number its own.</param>
/// <param name="Elements">The values of an element.</param>
/// <param name="Lengths">The lengths, the shortest first.</param>
internal sealed record InputDomain(Type Type, Type ElementType, Interval Elements, int[] Lengths)
{
    private const int MostLength = 1024;

    public bool IsNumber => Type == ElementType;

    public NumberType Number { get; } = NumberType.Of(ElementType)!.Value;

    /// <summary>Null if there is no end to them.</summary>
    public BigInteger? Count => Lengths.Aggregate((BigInteger?)0, (sum, length) => sum + CountOf(length));

    public static InputDomain Of(ParameterExpression parameter, Bounds bounds)
    {
        var type = parameter.Type;
        if (NumberType.Of(type) is not null)
        {
            return new InputDomain(type, type, bounds.OfValue(parameter), [1]);
        }

        var element = type == typeof(string) ? typeof(char) : type.GetElementType();
        if (element is null || NumberType.Of(element) is not { } number || type is { IsArray: true, IsSZArray: false })
        {
            throw new UndecidedException($"the parameter {parameter.Name} is a {type.Name}, but a claim's parameters must be "
                + "integers, BigInteger, char or bool, arrays of those, or strings");
        }

        var lengths = bounds.OfLength(parameter);
        if (lengths.Greatest is null || lengths.Greatest > MostLength)
        {
            throw new UndecidedException(
                $"the length of {parameter.Name} needs a limit of at most {MostLength}; "
                + $"add a precondition such as {parameter.Name}.Length <= 5");
        }

        var elements = Interval.Of(number).Intersect(bounds.OfElements(parameter));
        var allowed = Enumerable.Range(0, MostLength + 1).Where(length => length >= lengths.Least && length <= lengths.Greatest);
        return new InputDomain(type, element, elements, [.. allowed]);
    }

    /// <summary>The value with some elements.</summary>
    public object Box(IReadOnlyList<BigInteger> elements)
    {
        if (IsNumber)
        {
            return NumberType.Box(elements[0], Type);
        }

        var array = Array.CreateInstance(ElementType, elements.Count);
        for (var i = 0; i < elements.Count; i++)
        {
            array.SetValue(NumberType.Box(elements[i], ElementType), i);
        }

        return Type == typeof(string) ? new string((char[])array) : array;
    }

    /// <summary>One of the values, which are numbered by length and then in order. There must be few enough for that.</summary>
    public object At(int index)
    {
        var position = 0;
        while (index >= CountOf(Lengths[position]))
        {
            index -= (int)CountOf(Lengths[position++])!;
        }

        var elements = new BigInteger[Lengths[position]];
        BigInteger rest = index;
        for (var i = elements.Length - 1; i >= 0; i--)
        {
            rest = BigInteger.DivRem(rest, Elements.Count!.Value, out var digit);
            elements[i] = Elements.Least!.Value + digit;
        }

        return Box(elements);
    }

    /// <summary>Values for an element at and beside the limits, zero, and the powers of two at which machines' words end.</summary>
    public BigInteger[] Boundaries()
    {
        BigInteger[] powers = [.. ((int[])[7, 8, 15, 16, 31, 32, 63, 64]).Select(bits => BigInteger.One << bits)];
        BigInteger[] near = [.. powers.SelectMany(power => (BigInteger[])[power - 1, power, -power])];
        BigInteger[] edges = [Elements.Least ?? -powers[^1], Elements.Greatest ?? powers[^1], 0, 1, -1];
        return [.. edges.Concat([edges[0] + 1, edges[1] - 1, 2, .. near]).Select(Elements.Clamp).Distinct()];
    }

    /// <summary>A value for an element, of any size that it can have.</summary>
    public BigInteger Draw(Random random)
    {
        var bytes = new byte[random.Next(1, 10)];
        random.NextBytes(bytes);
        var drawn = new BigInteger(bytes);
        return Elements.Count is { IsZero: false } count && Elements.Clamp(drawn) != drawn
            ? Elements.Least!.Value + (BigInteger.Abs(drawn) % count)
            : Elements.Clamp(drawn);
    }

    private BigInteger? CountOf(int length) => length switch
    {
        0 => 1,
        _ => Elements.Count is { } count ? BigInteger.Pow(count, length) : null,
    };
}
