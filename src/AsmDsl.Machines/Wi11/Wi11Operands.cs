using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Machines.Wi11;

/// <summary>A field whose range depends on how its value is written: signed in decimal, unsigned in hex, and either through a symbol.</summary>
internal abstract class Wi11Signed(string name, int width, string summary) : ValueOperand(name, width, -(1L << (width - 1)), (1L << (width - 1)) - 1, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var maximum = value.Source is NumberExpr { Notation: Notation.Decimal } ? Maximum : (long)Bits.Mask(Width);
        return value.Number >= Minimum && value.Number <= maximum ? null : DoesNotFit(value, Minimum, maximum);
    }
}

/// <summary>A whole word, which may hold any address.</summary>
internal sealed class Wi11Word(string summary) : Wi11Signed("value", 16, summary), IRelocatable
{
    public CellField Field { get; } = new(0, 1, 0xFFFF);
}

/// <summary>The constant of ADD and AND.</summary>
internal sealed class Wi11Immediate(string name, string summary) : Wi11Signed(name, 5, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw) => Wi11Linking.RequireAbsolute(value, Summary, base.Encode(value, out raw));
}

/// <summary>An index or trap vector.</summary>
internal sealed class Wi11Unsigned(string name, int width, string summary) : ValueOperand(name, width, 0, (long)Bits.Mask(width), summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw) => Wi11Linking.RequireAbsolute(value, Summary, base.Encode(value, out raw));
}

/// <summary>A register, or an absolute symbol whose value is its number.</summary>
internal sealed class Wi11RegisterOperand : RegisterOperand
{
    public Wi11RegisterOperand(Wi11Cpu cpu, string name, string summary)
        : base(name, 3, cpu.General, summary) => AllowsSymbols = true;

    public override Problem? Encode(in FieldValue value, out ulong raw) => Wi11Linking.RequireAbsolute(value, "register", base.Encode(value, out raw));
}

/// <summary>An address on the page of the next instruction.</summary>
internal class Wi11Address : PagedOperand, IRelocatable
{
    public Wi11Address(string name, string summary)
        : base(name, 9, 1, 16, summary) => Advice = "keep its address in a .FILL on this page, and go through that with LDI, STI or JSRR";

    public CellField Field { get; } = new(0, 1, Wi11Linking.PageSize - 1);
}

/// <summary>A constant that is pooled after the program, and loaded from there.</summary>
internal sealed class Wi11Literal : Wi11Address
{
    private static readonly Wi11Word Word = new("16-bit literal");

    public Wi11Literal()
        : base("value", "the constant") => Advice = "literals go after the program, so put this one in a .FILL on this page";

    public override object Bind(Layout layout, Argument argument) => layout.Literal(Word, argument with { Payload = layout.Bind(argument.Value) });
}
