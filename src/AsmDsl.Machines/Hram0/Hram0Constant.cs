using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Hram0;

/// <summary>The operand of <c>put</c>: a number of any size, an initial value or an address.</summary>
internal sealed class Hram0Constant : ValueOperand
{
    public Hram0Constant()
        : base("value", 64, long.MinValue, long.MaxValue, "the constant") => IsUnbounded = true;

    public override string Expected => "a number, name or &name";

    public override object? Read(Scanner scanner)
    {
        var start = scanner.Position;
        var isAddress = scanner.Try('&');
        if (scanner.ReadName() is not { } name)
        {
            return isAddress ? null : base.Read(scanner);
        }

        if (ReadIndex(scanner) is not { } index || scanner.Dialect.IsReservedName(name))
        {
            return null;
        }

        return new Hram0Element(name, index, isAddress, scanner.SpanFrom(start));
    }

    public override object Bind(Layout layout, Argument argument) =>
        argument.Payload is Hram0Element element ? layout.State<Hram0Variables>().Use(element) : base.Bind(layout, argument);

    /// <summary>Reads <c>[i]</c>. It gives zero if there is none, and null if it is malformed.</summary>
    private static long? ReadIndex(Scanner scanner)
    {
        if (!scanner.Try('['))
        {
            return 0;
        }

        return Literals.ReadDigits(scanner, 0, 10) is NumberExpr number && scanner.Try(']') ? number.Value : null;
    }
}
