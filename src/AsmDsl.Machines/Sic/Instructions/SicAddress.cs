using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>A field that holds the target address itself, in the low bits of an instruction.</summary>
internal class SicAddress(string name, int width, bool isImmediate)
    : ValueOperand(name, width, 0, (long)Bits.Mask(width), SummaryOf(width, isImmediate)), IRelocatable
{
    private const int Format3 = 12;

    public CellField Field { get; } = new(1, (width + 7) / 8, Bits.Mask(width));

    /// <summary>Whether it takes only values that do not move with the program, leaving the others to a displacement.</summary>
    public bool IsAbsoluteOnly { get; init; }

    /// <summary>Whether displacements have been tried before it.</summary>
    public bool IsLastResort { get; init; }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var isAbsolute = Relocation.Of(value.Source).IsAbsolute;
        var minimum = isAbsolute && TakesNegatives ? -(1 << (Format3 - 1)) : 0;
        var applies = !IsAbsoluteOnly || SicContext.Of(value.Site.Context).IsAbsolute(value.Source) || value.Number < 0;
        if (applies && value.Number >= minimum && value.Number <= Maximum)
        {
            return null;
        }

        var problem = DoesNotFit(value, minimum, Maximum);
        var advice = $"write +{value.Mnemonic} for format 4";
        if (!IsLastResort || value.Number < 0)
        {
            return problem;
        }

        if (isAbsolute)
        {
            return problem with { Message = $"{problem.Message}; {advice}" };
        }

        var target = Numerals.Hex((ulong)value.Number, 5);
        return new Problem(Rules.OutOfReach, $"{value.Mnemonic} cannot reach {target}: {WhyNoDisplacement(value)}; {advice}");
    }

    public override object? Read(Scanner scanner) => ((SicDialect)scanner.Dialect).ReadAddress(scanner);

    public override object Bind(Layout layout, Argument argument)
    {
        if (argument.Payload is SicShortOperand shortened)
        {
            return Bind(layout, shortened.Report(layout, argument));
        }

        var bound = layout.Bind(argument.Value);
        if (TakesNegatives && bound is NumberExpr { Value: < 0 and >= -(1 << (Format3 - 1)) and var number })
        {
            var written = Numerals.Decimal(number);
            var loaded = Numerals.Decimal(number & Maximum);
            layout.Diagnostics.Report(Rules.MisleadingSource, argument.Span,
                $"an immediate has no sign, so #{written} gives {loaded}; write ={written} for a negative word");
        }

        // The symbol itself stays in the operand where its definition decides the mode.
        var equates = SicDirectives.EquatesOf(layout);
        return equates is not null && argument.Value is NameExpr name && layout.Symbols.Find(name.Name) is { } symbol && equates.Has(symbol)
            ? new SymbolExpr(symbol, name.Span)
            : bound;
    }

    public override string Format(long value, Disassembler disassembler)
    {
        if (isImmediate)
        {
            return disassembler.FormatNumber(value);
        }

        // In format 3 a label would be assembled as a displacement.
        return Width == Format3 ? disassembler.FormatHex((ulong)value) : disassembler.FormatAddress(value);
    }

    private bool TakesNegatives => isImmediate && Width == Format3;

    private static string SummaryOf(int width, bool isImmediate) =>
        $"{Numerals.Decimal(width)}-bit {(isImmediate ? "immediate" : "address")}";

    private static string WhyNoDisplacement(in FieldValue value)
    {
        if (Relocation.Of(value.Source).Externals is [var (external, _), ..])
        {
            return $"'{external.Name}' is external";
        }

        var fromBase = SicContext.Of(value.Site.Context).Base is { } known
            ? $"{Numerals.Decimal(value.Number - Relocation.Of(known).Value)} from the BASE (0 to 4095)"
            : "no BASE is in force";
        var fromNext = Numerals.Decimal(value.Number - value.Site.NextAddress);
        return $"it is {fromNext} bytes from the next instruction (-2048 to 2047), and {fromBase}";
    }
}
