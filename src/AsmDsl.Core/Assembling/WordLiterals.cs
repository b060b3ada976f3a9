using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

/// <summary>Literals that are one value of a data operand.</summary>
internal static class WordLiterals
{
    /// <summary>The address of a bound value in the next literal pool.</summary>
    public static Expr Literal(this Layout layout, ValueOperand word, Argument value)
    {
        // Only constants that fit share their cells; any other is reported, or worked out, where it stands.
        var key = SharedKey(word, value) ?? $"={Numerals.Decimal(layout.Module.Fixups.Count)}";
        return layout.Literal(key, value.Span, () => layout.EmitValue(word, value));
    }

    private static string? SharedKey(ValueOperand word, Argument value)
    {
        if (value.Value is not NumberExpr number)
        {
            return null;
        }

        var problem = word.Encode(new FieldValue(number.Value, number, string.Empty, default), out var raw);
        return problem is null ? Numerals.Hex(raw & Bits.Mask(word.Width), word.Width / 4) : null;
    }
}
