using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>A field whose range depends on how its value is written: signed in decimal, unsigned in hex, and either through a symbol.</summary>
internal sealed class Wi11Signed(string name, int width, string summary) : ValueOperand(name, width, -(1L << (width - 1)), (1L << (width - 1)) - 1, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var maximum = value.Source is NumberExpr { Notation: Notation.Decimal } ? Maximum : (long)Bits.Mask(Width);
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }
}

/// <summary>An address on the page of the next instruction.</summary>
internal class Wi11Address : PagedOperand
{
    public Wi11Address(string name, string summary)
        : base(name, 9, 1, 16, summary) => Advice = "keep its address in a .FILL on this page, and go through that with LDI, STI or JSRR";
}

/// <summary>A constant that is pooled after the program, and loaded from there.</summary>
internal sealed class Wi11Literal : Wi11Address
{
    private static readonly Wi11Signed Word = new("value", 16, "16-bit literal");

    public Wi11Literal()
        : base("value", "the constant") => Advice = "literals go after the program, so put this one in a .FILL on this page";

    public override object Bind(Layout layout, Argument argument)
    {
        var value = argument with { Payload = layout.Bind(argument.Value) };
        var fits = value.Value is NumberExpr number && Word.Encode(new FieldValue(number.Value, number, string.Empty, default), out _) is null;

        // Only constants that fit share a word; any other is reported, or worked out, where it stands.
        var key = fits ? Numerals.Hex((ushort)value.Number!.Value) : $"={layout.Module.Fixups.Count}";
        return layout.Literal(key, argument.Span, () => layout.EmitValue(Word, value));
    }
}
