using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>FICKELL source: labels in the first column, a colon before a comment, and sums of numbers, labels and the star.</summary>
internal sealed class FickellDialect : Dialect
{
    private const int LongestLabel = 32;

    public FickellDialect()
    {
        LineComments = [":"];
        HasBareLabels = true;
        ImportsImplicitly = false;
        StringsHaveEscapes = false;
        AllowsForwardLengths = false;
        HereSymbol = '*';
        Style = new SourceStyle
        {
            Start = "Disassembly\tSTT {page},{offset}",
            Origin = "RESET {page},{offset}",
            PageSize = FickellCpu.PageSize,
            Cells = "NUM {values}",
            Reserve = "SKS {count}",
            End = "AEXS {entry}\nEND",
        };
        Operators = [.. OperatorSyntax.C.Where(op => op.Text is "+" or "-")];
    }

    /// <summary>Reads hex digits and H, or binary digits and B. Otherwise it returns null, having moved nowhere.</summary>
    public static Expr? ReadSuffixed(Scanner scanner)
    {
        var length = 0;
        while (IsLetterOrDigit(scanner.Peek(length)))
        {
            length++;
        }

        if (length < 2 || length > Limits.NumberDigits || RadixOf(scanner.Peek(length - 1)) is not { } radix)
        {
            return null;
        }

        var digits = Enumerable.Range(0, length - 1).Select(i => Literals.DigitValue(scanner.Peek(i))).ToArray();
        if (digits.Any(digit => digit >= radix))
        {
            return null;
        }

        scanner.Position += length;
        return Expr.Of(digits.Aggregate(BigInteger.Zero, (value, digit) => (value * radix) + digit), isBitPattern: true);
    }

    public override string? CheckLabel(string name)
    {
        if (name.Length > LongestLabel)
        {
            return $"a label may have {LongestLabel} characters, and this has {Numerals.Decimal(name.Length)}; shorten it";
        }

        return name.All(IsLetterOrDigit) ? null : $"'{name}' cannot be a label, which has only the letters A to Z and digits";
    }

    public override Expr? ReadConstant(Scanner scanner) =>
        Literals.DigitValue(scanner.Current) > 9 ? null : ReadSuffixed(scanner) ?? Literals.ReadDigits(scanner, 0, 10);

    public override byte[]? ReadString(Scanner scanner) => Literals.ReadQuoted(scanner, '\'');

    public override string FormatHex(ulong value) => $"0{Numerals.Hex(value)}H";

    public override void FinishModule(Layout layout)
    {
        var labels = layout.Symbols.All.Where(symbol => symbol is { Value: not null, Span.Origin: SourceText });
        foreach (var label in labels.Where(label => layout.Machine.Instructions.Find(label.Name) is not null))
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, label.Span,
                $"'{label.Name}' is an instruction or directive, and those words are reserved; rename the label");
        }

        ModuleDirectives.ExportName(layout.Module);
    }

    private static bool IsLetterOrDigit(char character) => Literals.DigitValue(character) < 36;

    private static int? RadixOf(char suffix) => char.ToUpperInvariant(suffix) switch
    {
        'H' => 16,
        'B' => 2,
        _ => null,
    };
}
