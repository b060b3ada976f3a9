using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>Operands of one kind, with commas between. Its payload is an array of <see cref="Argument"/>.</summary>
internal sealed class ListOperand(string name, Operand element) : Operand(name, 0, element.Summary)
{
    public Operand Element { get; } = element;

    public bool MayBeEmpty { get; init; }

    /// <summary>Whether a comma at the end stands before a zero, as it does for GNU as. If not, it is passed over.</summary>
    public bool LastCommaAddsZero { get; init; }

    public override string Expected => Element.Expected;

    public override object? Read(Scanner scanner)
    {
        var items = new List<Argument>();
        scanner.SkipSpareCommas();
        while (!scanner.AtEnd && FormMatcher.TryRead(scanner, Element, out var item))
        {
            items.Add(item);
            if (!scanner.TryComma())
            {
                break;
            }

            if (LastCommaAddsZero && scanner.AtEnd)
            {
                var comma = scanner.Position - 1;
                scanner.Warn(comma, "GNU as takes a comma at the end to mean one more value, a zero; remove the comma, or write the 0");
                items.Add(new Argument(NumberExpr.Zero, scanner.SpanFrom(comma)));
            }
        }

        return items.Count > 0 || MayBeEmpty ? items.ToArray() : null;
    }

    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Payload is not Argument[] items)
        {
            return argument.Payload;
        }

        return Array.ConvertAll(items, item => item with { Payload = Element.Bind(layout, item) });
    }
}
