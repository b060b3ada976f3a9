using AsmDsl.Describing.Reading;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>IEEE 754 arithmetic on 32 and 64 bits. Results are rounded to the nearest, and nothing traps.</summary>
internal static class FloatFunctions
{
    private static readonly Value Nearest = (long)Rounding.Nearest;

    public static void AddTo(Dictionary<string, Func<Invocation, Typed>> functions)
    {
        functions["fadd"] = call => Apply(call, FloatOperation.Add);
        functions["fsub"] = call => Apply(call, FloatOperation.Subtract);
        functions["fmul"] = call => Apply(call, FloatOperation.Multiply);
        functions["fdiv"] = call => Apply(call, FloatOperation.Divide);
        functions["fsqrt"] = Root;
        functions["fless"] = call => Compare(call, FloatRelation.Less);
        functions["fequal"] = call => Compare(call, FloatRelation.Equal);
        functions["float"] = FromInteger;
        functions["integer"] = ToInteger;
    }

    private static Typed Apply(Invocation call, FloatOperation operation)
    {
        var (a, b) = Pair(call);
        return a.With(b, a.Width, (x, y) => Ieee.Apply(operation, x, y, Nearest).Bits);
    }

    private static Typed Root(Invocation call)
    {
        var a = Real(call.RequireCount(1), 0);
        return a.Then(a.Width, x => Ieee.Apply(FloatOperation.SquareRoot, x, x, Nearest).Bits);
    }

    private static Typed Compare(Invocation call, FloatRelation relation)
    {
        var (a, b) = Pair(call);
        return a.With(b, 1, (x, y) => Ieee.Compare(x, y, signals: false).Bits.Is((long)relation));
    }

    private static Typed FromInteger(Invocation call)
    {
        var integer = call.RequireCount(2).Number(0).Cut(32);
        var width = (int)call.Constant(1, "a width", 1, Bits.MaxWidth);
        RequireFormat(width, call.Node.Parts[1]);
        return integer.Then(width, x => Ieee.FromInteger(x, width, Nearest).Bits);
    }

    private static Typed ToInteger(Invocation call) =>
        Real(call.RequireCount(1), 0).Then(32, x => Ieee.ToInteger(x, (long)Rounding.TowardZero).Bits).Extended(isSigned: true);

    private static (Typed A, Typed B) Pair(Invocation call)
    {
        var a = Real(call.RequireCount(2), 0);
        var b = Real(call, 1);
        return a.Width == b.Width
            ? (a, b)
            : throw DescriptionException.Widths(call.Node.Span, $"one of these has {a.Width} bits and the other {b.Width}");
    }

    private static Typed Real(Invocation call, int index)
    {
        var value = call.Value(index);
        var node = call.Node.Parts[index];
        if (value.IsNumber)
        {
            throw DescriptionException.Widths(node.Span, $"'{node}' is an integer; convert it, as in float({node}, 64)");
        }

        RequireFormat(value.Width, node);
        return value;
    }

    private static void RequireFormat(int width, Node node)
    {
        if (width is not (32 or 64))
        {
            throw DescriptionException.Widths(node.Span, $"a floating-point value has 32 or 64 bits, not {width}");
        }
    }
}
