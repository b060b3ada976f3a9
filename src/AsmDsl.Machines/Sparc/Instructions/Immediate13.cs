using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>A signed 13-bit field. GNU as takes twice its range and keeps the low bits, which here needs a setting.</summary>
internal class Immediate13 : ValueOperand
{
    private const int GnuLimit = 8192;

    private readonly bool wraps;

    public Immediate13(string name, string summary, bool wraps)
        : base(name, 13, -4096, 4095, summary)
    {
        this.wraps = wraps;
        Advice = "load it with set first";
        WrapsAt = 32;
    }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        if (base.Encode(value, out raw) is not { } problem)
        {
            return null;
        }

        if (IsLabel(value.Source))
        {
            return DescribeLabel(value);
        }

        if (Wrap(value.Number) is < -GnuLimit or >= GnuLimit)
        {
            return problem;
        }

        var real = Numerals.Decimal(Bits.SignExtend(raw & Bits.Mask(Width), Width));
        if (!wraps)
        {
            var how = SparcSettings.HowToSet(SparcSettings.WrapImmediates);
            return problem with { Message = $"{problem.Message}. To let it become {real}, as GNU as does, use {how}" };
        }

        var message = $"{Numerals.Decimal(value.Number)} does not fit {value.Mnemonic}'s {Summary}, so it becomes {real}";
        return new Problem(Rules.MisleadingSource, message + AdviceClause());
    }

    private static bool IsLabel(Expr? value) => value is PlaceExpr or SymbolExpr { Symbol.Resolved.Value: PlaceExpr };

    private Problem DescribeLabel(in FieldValue value)
    {
        var name = (value.Source as SymbolExpr)?.Symbol.Name ?? (value.Span.Origin is null ? "the label" : value.Span.Text);
        name = name.TrimStart('+', ' ', '\t');
        var advice = value.Mnemonic switch
        {
            "jmp" => $"to go to a label, write ba {name}",
            "jmpl" => $"to go to a label, write call {name} or ba {name}",
            _ => Advice,
        };
        var address = $"the address of '{name}', 0x{Numerals.Hex((ulong)value.Number)},";
        return new Problem(Rules.OutOfRange, $"{address} does not fit {value.Mnemonic}'s {Summary} (-4096 to 4095); {advice}");
    }
}
