using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>An integer in a list of data, as MARS reads it. A sign starts the next value, and a value that is too large is cut.</summary>
internal sealed class MarsValue(int width, string summary) : ValueOperand("value", width, -1L << (width - 1), (1L << width) - 1, summary)
{
    public override object? Read(Scanner scanner)
    {
        var start = scanner.Position;
        var isNegative = scanner.Try('-');
        if (!isNegative)
        {
            scanner.Try('+');
        }

        var number = scanner.Dialect.ReadConstant(scanner);
        if (number is not null && scanner.Current is '+' or '-' && char.IsDigit(scanner.Peek(1)))
        {
            return isNegative ? NumberExpr.Zero - number : number;
        }

        scanner.Position = start;
        return base.Read(scanner);
    }

    public override object Bind(Layout layout, Argument argument)
    {
        var span = argument.Span;
        if (span.Origin is SourceText source && span.End < source.Text.Length && source.Text[span.End] is '+' or '-')
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, span,
                "MARS does no arithmetic, so the sign after this starts another value; write the result, or a comma");
        }

        var bound = base.Bind(layout, argument);
        if (bound is not NumberExpr { Value: var value } || (value >= Minimum && value <= Maximum))
        {
            return bound;
        }

        var kept = Bits.SignExtend((ulong)value & Bits.Mask(Width), Width);
        layout.Diagnostics.Report(Rules.MisleadingSource, span,
            $"{Numerals.Decimal(value)} does not fit a {Summary}, so it is stored as {Numerals.Decimal(kept)}");
        return new NumberExpr(kept);
    }
}
