using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>Wi11 source: free-form fields, labels without colons, <c>#</c> for decimal and <c>x</c> for hex.</summary>
internal sealed class Wi11Dialect : Dialect
{
    public Wi11Dialect()
    {
        HasBareLabels = true;
        Style = new SourceStyle { Start = ".ORIG {address}", Cells = ".FILL {values}", Reserve = ".BLKW {count}", End = ".END {entry}" };
        ImportsImplicitly = false;
        AllowsForwardLengths = false;
        StringsHaveEscapes = false;
    }

    public override bool IsReservedName(string name) => name is ['R' or 'r', >= '0' and <= '7'];

    public override string? CheckLabel(string name) => name is ['x', _, ..] && name.Skip(1).All(c => Literals.DigitValue(c) < 16)
        ? $"'{name}' is a hex number, so it cannot be a label"
        : base.CheckLabel(name);

    public override Expr? ReadConstant(Scanner scanner) => (scanner.Current, scanner.Peek(1)) switch
    {
        ('#', '-') => Literals.ReadDigits(scanner, 2, 10) is { } magnitude ? UnaryExpr.Of(ExprFunction.Negate, magnitude) : null,
        ('#', '+') => Literals.ReadDigits(scanner, 2, 10),
        ('#', _) => Literals.ReadDigits(scanner, 1, 10),
        ('x', _) => Literals.ReadDigits(scanner, 1, 16, mayBeName: true),
        _ => base.ReadConstant(scanner),
    };

    /// <summary>Every character stands for itself, except that <c>\"</c> is a quote if another follows to close the string.</summary>
    public override byte[]? ReadString(Scanner scanner)
    {
        var text = Literals.ReadQuoted(scanner, '"');
        while (text is [.., (byte)'\\'] && !scanner.AtEnd)
        {
            scanner.Position--;
            text = Literals.ReadQuoted(scanner, '"') is { } rest ? [.. text.Take(text.Length - 1), (byte)'"', .. rest] : null;
        }

        return text;
    }

    public override void BeforeInstruction(Layout layout, in Statement statement)
    {
        if (statement.Form.Mnemonic == "BR")
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, statement.Span,
                "BR tests no condition code, so it never branches; write BRNZP to branch always, or NOP");
        }
    }

    public override string FormatNumber(BigInteger value) => "#" + base.FormatNumber(value);

    public override string FormatHex(ulong value) => "x" + Numerals.Hex(value, 4);
}
