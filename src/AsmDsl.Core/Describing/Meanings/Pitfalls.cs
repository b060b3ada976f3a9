using AsmDsl.Describing.Reading;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.Meanings;

/// <summary>Refuses what a textbook would write, where it has the right types but can only give a wrong result.</summary>
internal static class Pitfalls
{
    /// <summary>Refuses <c>pc + offset</c> for an operand that is relative, since a meaning gets that as an address already.</summary>
    public static void RefuseSecondOrigin(Node sum, Func<string, bool> isOrigin, Func<string, bool> isRelative)
    {
        var names = Terms(sum).Select(Unscaled).Where(term => term.Kind == NodeKind.Name).ToList();
        if (names.Exists(name => isOrigin(name.Token.Text)) && names.Find(name => isRelative(name.Token.Text)) is { } relative)
        {
            throw DescriptionException.Impossible(
                sum.Span, $"'{relative}' is relative, so a meaning gets the address that it reaches; write only {relative}");
        }
    }

    /// <summary>Refuses a test such as <c>unsigned(a + b) > 255</c> on bytes, which looks for a carry that is already lost.</summary>
    public static void RefuseLostCarry(Node comparison, Typed left, bool isInDefinition)
    {
        if (comparison.Parts is not [{ Kind: NodeKind.Call, Token.Text: "signed" or "unsigned", Parts: [var inner] } call, var limit]
            || left is not { Source: ({ Width: > 1 and < Bits.MaxWidth - 1 } bits, _), Range: var (least, greatest), Constant: null })
        {
            return;
        }

        var isNeverSo = comparison.Token.Text switch
        {
            ">" => Literal(limit) == greatest,
            ">=" => Literal(limit) == greatest + 1,
            "<" => Literal(limit) == least,
            _ => false,
        };

        // A definition may also be used with wider values, for which the test makes sense.
        if (isNeverSo && (!isInDefinition || IsArithmetic(inner)))
        {
            var sign = call.Token.Text;
            var operation = IsArithmetic(inner) ? inner.Token.Text : "+";
            throw DescriptionException.Widths(
                comparison.Span,
                $"'{comparison}' is never true, since '{inner}' wraps at {Widths.Describe(bits.Width)}; "
                    + $"work with numbers from the start, as in {sign}(a) {operation} {sign}(b)");
        }
    }

    public static bool IsArithmetic(Node node) => node is { Kind: NodeKind.Binary, Token.Text: "+" or "-" or "*" or "<<" };

    private static long? Literal(Node node) => node switch
    {
        { Kind: NodeKind.Number } => (long)node.Token.Value,
        { Kind: NodeKind.Unary, Token.Text: "-", Parts: [{ Kind: NodeKind.Number } number] } => -(long)number.Token.Value,
        _ => null,
    };

    private static IEnumerable<Node> Terms(Node node) =>
        node is { Kind: NodeKind.Binary, Token.Text: "+" } ? node.Parts.SelectMany(Terms) : [node];

    private static Node Unscaled(Node node) => node switch
    {
        { Kind: NodeKind.Binary, Token.Text: "*", Parts: [{ Kind: NodeKind.Number }, var scaled] } => Unscaled(scaled),
        { Kind: NodeKind.Binary, Token.Text: "*" or "<<" } => Unscaled(node.Parts[0]),
        { Kind: NodeKind.Call, Token.Text: "signed" or "unsigned" or "bits", Parts: [var first, ..] } => Unscaled(first),
        _ => node,
    };
}
