using AsmDsl.Describing.Reading;

namespace AsmDsl.Describing.Meanings;

/// <summary>One use of a built-in function. The function asks for each argument once, in order, as the type that it needs.</summary>
internal sealed class Invocation(Binder binder, Node node)
{
    public Description Description => binder.Description;

    public Node Node => node;

    public int Count => node.Parts.Length;

    public Invocation RequireCount(int count) => RequireCount(count, count);

    public Invocation RequireCount(int least, int most)
    {
        if (Count >= least && Count <= most)
        {
            return this;
        }

        var wanted = (least, most) switch
        {
            (1, 1) => "1 argument",
            _ when least == most => $"{least} arguments",
            _ => $"{least} to {most} arguments",
        };
        throw DescriptionException.Impossible(node.Span, $"'{node.Token.Text}' takes {wanted}, not {Count}");
    }

    /// <summary>An argument that may be bits or a number.</summary>
    public Typed Value(int index) => binder.Bind(node.Parts[index]);

    public Typed Number(int index) => Widths.AsNumber(Value(index), node.Parts[index]);

    public Typed Bits(int index) => Widths.AsBits(Value(index), node.Parts[index]);

    public long Constant(int index, string what, long minimum, long maximum) => binder.Constant(node.Parts[index], what, minimum, maximum);

    public string Text(int index) => node.Parts[index] is { Kind: NodeKind.Text } text
        ? text.Token.Text
        : throw DescriptionException.Syntax(node.Parts[index].Span, "expected text in double quotes");
}
