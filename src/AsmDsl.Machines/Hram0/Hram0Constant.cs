using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary><c>name</c>, <c>name[i]</c>, <c>&amp;name</c> or <c>&amp;name[i]</c>, as it was written.</summary>
internal sealed class Hram0Element(string name, long index, bool isAddress, SourceSpan span) : Expr
{
    public string Name { get; } = name;

    public long Index { get; } = index;

    public bool IsAddress { get; } = isAddress;

    public SourceSpan Span { get; } = span;
}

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

        var index = scanner.Try('[') ? Literals.ReadDigits(scanner, 0, 10) is NumberExpr number && scanner.Try(']') ? number : null : NumberExpr.Zero;
        return index is null || scanner.Dialect.IsReservedName(name) ? null : new Hram0Element(name, index.Value, isAddress, scanner.SpanFrom(start));
    }

    public override object Bind(Layout layout, Argument argument) =>
        argument.Payload is Hram0Element element ? layout.State<Hram0Variables>().Use(element) : base.Bind(layout, argument);
}
