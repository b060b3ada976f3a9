using System.Numerics;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Ibcm;

/// <summary>IBCM source, in which every number is hex: either a word on each line, or mnemonics and labels.</summary>
internal sealed class IbcmDialect : Dialect
{
    private readonly InstructionSet set;

    public IbcmDialect(InstructionSet set)
    {
        this.set = set;
        LineComments = ["//", ";"];
        WholeLineComments = "#";
        Style = new SourceStyle { Cells = "dw {values}" };
    }

    public override SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation) =>
        new IbcmSource(source, set);

    public override bool ReadSpecialStatement(SourceParser parser)
    {
        var scanner = parser.Scanner;
        if (scanner.Source is not IbcmSource source)
        {
            return false;
        }

        if (source.IsHex)
        {
            parser.Layout.State<IbcmHexLines>().Read(parser, source);
            return true;
        }

        var start = scanner.Position;
        if (source.BareLabelOn(source.Text.Substring(start, source.EndOfLine(start) - start)) is { } label)
        {
            scanner.Position += label.Length;
            parser.Layout.DefineLabel(label, scanner.SpanFrom(start));
        }

        return false;
    }

    public override Expr? ReadConstant(Scanner scanner) => (scanner.Current, scanner.Peek(1)) switch
    {
        ('0', 'x' or 'X') => Literals.ReadDigits(scanner, 2, 16),
        ( >= '0' and <= '9', _) => Literals.ReadDigits(scanner, 0, 16),

        // A shorter word, such as b, is far more likely a label that was never defined.
        _ when scanner.NameLength() is 3 or 4 && ReadLetters(scanner) is { } number => number,
        _ => Literals.ReadCharacter(scanner),
    };

    public override string FormatNumber(BigInteger value) => value < 10 ? base.FormatNumber(value) : FormatHex((ulong)value);

    public override string FormatHex(ulong value) => "0x" + Numerals.Hex(value, 3);

    /// <summary>Reads a hex number that starts with a letter, unless the file has a label of that spelling.</summary>
    public static Expr? ReadLetters(Scanner scanner)
    {
        var word = scanner.Text.Substring(scanner.Position, scanner.NameLength());
        var isLabel = scanner.Source is IbcmSource source && source.Labels.Contains(word);
        return isLabel ? null : Literals.ReadDigits(scanner, 0, 16, mayBeName: true);
    }
}
