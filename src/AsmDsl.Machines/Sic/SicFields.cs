using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>What the assembler knows when it chooses how to reach an address.</summary>
/// <param name="Base">What BASE last said is in register B.</param>
/// <param name="IsFixed">Whether the program has an address of its own, so that labels and plain addresses keep their distance.</param>
internal sealed record SicContext(Expr? Base = null, bool IsFixed = false)
{
    public static SicContext Of(object? context) => context as SicContext ?? new SicContext();

    /// <summary>Whether the distance from one value to another is the same wherever the program is loaded.</summary>
    public bool KeepsDistance(Relocation target, long originMoves) =>
        target.Externals.Length == 0 && (IsFixed || (target.IsLinear && target.Moves == originMoves));
}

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
        if (value.Number >= minimum && value.Number <= Maximum && (isAbsolute || !IsAbsoluteOnly))
        {
            return null;
        }

        var problem = DoesNotFit(value, minimum, Maximum);
        var advice = $"write +{value.Mnemonic} for format 4";
        return !IsLastResort || value.Number < 0 ? problem
            : isAbsolute ? problem with { Message = $"{problem.Message}; {advice}" }
            : new Problem(Rules.OutOfReach, $"{value.Mnemonic} cannot reach {Numerals.Hex((ulong)value.Number, 5)}: {WhyNoDisplacement(value)}; {advice}");
    }

    public override object Bind(Layout layout, Argument argument)
    {
        var bound = layout.Bind(argument.Value);
        if (TakesNegatives && bound is NumberExpr { Value: < 0 and >= -(1 << (Format3 - 1)) and var number })
        {
            var (written, loaded) = (Numerals.Decimal(number), Numerals.Decimal(number & Maximum));
            layout.Diagnostics.Report(Rules.MisleadingSource, argument.Span,
                $"an immediate has no sign, so #{written} gives {loaded}; write ={written} for a negative word");
        }

        return bound;
    }

    // A label would be assembled as a displacement.
    public override string Format(long value, Disassembler disassembler) =>
        isImmediate ? disassembler.FormatNumber(value) : Width == Format3 ? disassembler.FormatHex((ulong)value) : disassembler.FormatAddress(value);

    private bool TakesNegatives => isImmediate && Width == Format3;

    private static string SummaryOf(int width, bool isImmediate) => $"{Numerals.Decimal(width)}-bit {(isImmediate ? "immediate" : "address")}";

    private static string WhyNoDisplacement(in FieldValue value)
    {
        if (Relocation.Of(value.Source).Externals is [var (external, _), ..])
        {
            return $"'{external.Name}' is external";
        }

        var fromBase = SicContext.Of(value.Site.Context).Base is { } known
            ? $"{Numerals.Decimal(value.Number - Relocation.Of(known).Value)} from the BASE (0 to 4095)"
            : "no BASE is in force";
        return $"it is {Numerals.Decimal(value.Number - value.Site.NextAddress)} bytes from the next instruction (-2048 to 2047), and {fromBase}";
    }
}

/// <summary>A constant that goes in the next literal pool. The field holds its address.</summary>
internal sealed class SicLiteral(SicData data, int width) : SicAddress("value", width, isImmediate: false)
{
    public override string Expected => "a constant";

    public override object? Read(Scanner scanner) => data.ReadLiteral(scanner);

    public override object Bind(Layout layout, Argument argument) => argument.Payload is byte[] bytes
        ? layout.Literal(string.Concat(bytes.Select(value => Numerals.Hex(value, 2))), argument.Span, () => layout.EmitBytes(bytes))
        : layout.Literal(data.Word, argument with { Payload = layout.Bind(argument.Value) });
}

/// <summary>An address that is stored as its distance from the next instruction.</summary>
/// <param name="isForced">Whether the source has asked for this mode, so that it takes any address in reach.</param>
/// <param name="isImmediate">Whether the address is the operand itself, which makes a plain number no address at all.</param>
internal sealed class SicPcRelative(bool isForced, bool isImmediate = false)
    : RelativeOperand("address", 12, RelativeTo.NextInstruction, 1, SicCpu.WordBits, "the address"), IRelocatable
{
    public const string Suffix = ":PC";

    public CellField? Field => null;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var target = Relocation.Of(value.Source);
        var applies = isForced || (SicContext.Of(value.Site.Context).KeepsDistance(target, 1) && !(isImmediate && target.IsAbsolute));
        return base.Encode(value, out raw) ?? (applies ? null : DoesNotFit(value, Minimum, Maximum));
    }

    // A plain number would be assembled as a direct address.
    public override string Format(long value, Disassembler disassembler) =>
        disassembler.FormatAddress(value) is var text && text == disassembler.FormatHex((ulong)value) ? text + Suffix : text;
}

/// <summary>An address that is stored as its distance from what BASE says is in register B.</summary>
internal sealed class SicBaseRelative(bool isImmediate) : ValueOperand("address", 12, 0, 4095, "the address"), IRelocatable
{
    public CellField? Field => null;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var (context, target) = (SicContext.Of(value.Site.Context), Relocation.Of(value.Source));
        var origin = Relocation.Of(context.Base ?? Expr.Unknown);
        raw = (ulong)(value.Number - origin.Value);
        var applies = origin is { IsLinear: true, Externals: [] } && context.KeepsDistance(target, origin.Moves) && !(isImmediate && target.IsAbsolute);
        return applies && raw <= (ulong)Maximum ? null : DoesNotFit(value, Minimum, Maximum);
    }
}

/// <summary>A number of bits to shift by, which is stored less one.</summary>
internal sealed class SicShiftCount() : ValueOperand("count", 4, 1, 16, "shift count")
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        raw--;
        return problem;
    }

    public override long Decode(ulong raw, in FieldSite site) => (long)raw + 1;
}

/// <summary>A register in a format 2 instruction.</summary>
internal sealed class SicRegisterOperand(SicCpu cpu, string name, string summary) : RegisterOperand(name, 4, cpu.Names, summary)
{
    public override object? Read(Scanner scanner)
    {
        var register = base.Read(scanner);
        SicDialect.SkipToComma(scanner);
        return register;
    }
}
