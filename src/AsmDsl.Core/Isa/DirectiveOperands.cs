using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>The name of a symbol or section. Its payload is a <see cref="string"/>.</summary>
internal class NameOperand(string name, string summary) : Operand(name, 0, summary)
{
    public override string Expected => "a name";

    public override object? Read(Scanner scanner) => scanner.ReadName();
}

/// <summary>The label at the start of the line, for a directive that gives it a meaning of its own. It comes first in the syntax.</summary>
internal sealed class LineLabelOperand(string name, string summary) : NameOperand(name, summary);

/// <summary>A quoted string. Its payload is its bytes: UTF-8, with escapes applied.</summary>
internal class StringOperand(string name, string summary) : Operand(name, 0, summary)
{
    public override string Expected => "a string in quotes";

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadString(scanner);
}

/// <summary>A floating-point constant. Its payload is its text in the invariant culture, so that no precision is lost.</summary>
internal sealed class RealOperand(string name, string summary) : Operand(name, 0, summary)
{
    public override string Expected => "a floating-point number";

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadReal(scanner);
}

/// <summary>Operands of one kind, with commas between. Its payload is an array of <see cref="Argument"/>.</summary>
internal sealed class ListOperand(string name, Operand element) : Operand(name, 0, element.Summary)
{
    public Operand Element { get; } = element;

    public bool MayBeEmpty { get; init; }

    public override string Expected => Element.Expected;

    public override object? Read(Scanner scanner)
    {
        var items = new StructList<Argument>();
        scanner.SkipSpareCommas();
        while (!scanner.AtEnd && FormMatcher.TryRead(scanner, Element, out var item))
        {
            items.Add(item);
            if (!scanner.TryComma())
            {
                break;
            }
        }

        return items.Count > 0 || MayBeEmpty ? items.ToArray() : null;
    }

    public override object Bind(Layout layout, Argument argument) =>
        argument.Payload is Argument[] items ? items.ConvertAll(item => item with { Payload = Element.Bind(layout, item) }) : argument.Payload;
}

/// <summary>The rest of a statement, which is accepted unread. Its payload is a <see cref="string"/>.</summary>
internal sealed class RestOperand(string name) : Operand(name, 0, "anything")
{
    public override string Expected => "anything";

    public override object Read(Scanner scanner) => scanner.ReadRest().Text;
}
