using System.Globalization;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>SIC source: labels in the first column. A comment follows a full stop, and anything after the operands is one too.</summary>
internal sealed class SicDialect : Dialect
{
    private readonly SicData data;
    private readonly InstructionSet set;
    private readonly Func<bool> dropsOperands;
    private readonly bool hasImmediates;

    public SicDialect(SicCpu cpu, SicData data, InstructionSet set, Func<bool> dropsOperands)
    {
        this.dropsOperands = dropsOperands;
        this.data = data;
        this.set = set;
        hasImmediates = cpu.IsXe;
        IsSicTools = cpu.Model == SicModel.SicTools;
        LineComments = [".", ";"];
        WholeLineComments = "#";
        HasBareLabels = true;
        LoneLabelsNameDirectives = true;
        BlanksEndOperands = true;
        ImportsImplicitly = false;
        StringsHaveEscapes = false;
        HereSymbol = '*';
        Style = new SourceStyle
        {
            Start = IsSicTools ? "START {address}" : "START {digits}",
            Origin = "ORG {address}",
            Cells = "BYTE X'{digits}'",
            CellsPerLine = 8,
            Reserve = "RESB {count}",
            End = "END {entry}",
        };
        Operators = [.. OperatorSyntax.C.Where(op => op.Text is "+" or "-" or "*" or "/" or "%")];
        if (!IsSicTools)
        {
            AddTextDirective("MACRO", SicMacro.Define);
            AddTextDirective("MEND", (parser, word) => parser.Diagnostics.Report(Rules.Syntax, word, "MEND has no MACRO before it"));
        }
    }

    public static MachineSetting DropsOperands { get; } = MachineSetting.Switch(
        "drop", "1 to read only the first term of an instruction's operand and the first item of a list of data, as SicTools 2.0.1 does");

    public bool IsSicTools { get; }

    /// <summary>Passes blanks that stand before a comma, so that the rest of the operands is not taken for a comment.</summary>
    public static void SkipToComma(Scanner scanner)
    {
        var blanks = BlanksAt(scanner);
        if (scanner.Peek(blanks) == ',')
        {
            scanner.Position += blanks;
        }
    }

    /// <summary>Reads a number such as <c>0FFH</c>, or returns null, having moved nowhere.</summary>
    public static Expr? ReadSuffixedHex(Scanner scanner)
    {
        var digits = 0;
        while (Literals.DigitValue(scanner.Peek(digits)) < 16)
        {
            digits++;
        }

        var startsWithDigit = scanner.Current is >= '0' and <= '9';
        var endsWithH = scanner.Peek(digits) is 'H' or 'h' && !scanner.Dialect.IsNamePart(scanner.Peek(digits + 1));
        if (!startsWithDigit || !endsWithH || digits > 15)
        {
            return null;
        }

        var text = scanner.Text.Substring(scanner.Position, digits);
        scanner.Position += digits + 1;
        return new NumberExpr(long.Parse(text, NumberStyles.HexNumber, CultureInfo.InvariantCulture), Notation.BitPattern);
    }

    /// <summary>Has the standard model say why it refuses the instructions of the XE.</summary>
    public void Refuse(IEnumerable<string> mnemonics)
    {
        foreach (var mnemonic in mnemonics)
        {
            AddTextDirective(mnemonic, (parser, word) =>
            {
                parser.Diagnostics.Report(Rules.UnknownInstruction, word,
                    $"'{word.Text}' belongs to SIC/XE, and the standard SIC does not have it; use the machine sicxe");
                parser.DefineLabel();
                parser.Layout.AddUnknown(word);
            });
        }
    }

    public override SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation) =>
        IsSicTools ? SicToolsMargin.IndentMnemonics(source, set) : SicLineNumbers.Remove(source);

    /// <summary>Passes over a line such as <c>* =C'EOF'</c>, with which the book's listings show a literal in its pool.</summary>
    public override bool ReadSpecialStatement(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var showsLiteral = scanner.Current == '*' && scanner.Peek(1 + BlanksAt(scanner, ahead: 1)) == '=';
        if (showsLiteral)
        {
            scanner.Position = scanner.Source.EndOfLine(scanner.Position);
        }

        return showsLiteral;
    }

    // A macro's own labels end in a dollar sign and a number.
    public override bool IsNamePart(char c) => c == '$' || base.IsNamePart(c);

    public override bool IsMnemonicPart(char c, bool isFirst) => isFirst ? c == '+' || IsNameStart(c) : IsNamePart(c);

    // SicTools tells labels by their column alone, and its programs have labels such as "end" and "div" on lines of their own.
    public override bool IsBareLabel(bool inFirstColumn, bool isMnemonic, bool nextIsMnemonic) =>
        (IsSicTools && inFirstColumn) || base.IsBareLabel(inFirstColumn, isMnemonic, nextIsMnemonic);

    public override bool AllowsBlanksAfter(char c) => c is ',' or '#' or '@' or '=';

    public override bool IsTrailingComment(Scanner scanner, bool hasOperands)
    {
        if (!hasImmediates && scanner.Peek(BlanksAt(scanner)) == '#')
        {
            return true;
        }

        // Where an operand is optional, one that is malformed is no comment.
        return base.IsTrailingComment(scanner, hasOperands) && (hasOperands || scanner.Failure.Expected is null);
    }

    /// <summary>An operator after one space continues the expression. After a wider gap it starts a comment, except in SicTools.</summary>
    public override Expr? ReadExpression(Scanner scanner)
    {
        var start = scanner.Position;
        var value = base.ReadExpression(scanner);
        var gap = BlanksAt(scanner);
        var isNarrow = gap == 0 || (gap == 1 && scanner.Current == ' ');
        var goesOn = scanner.Peek(gap) is '+' or '-' or '*' or '/' or '%' && (IsSicTools || isNarrow);
        if (goesOn || (value is null && scanner.Current == '('))
        {
            // A scanner that has not started on operands passes every blank.
            var loose = new Scanner(this, scanner.Source) { Position = start };
            if (base.ReadExpression(loose) is { } longer)
            {
                value = longer;
                scanner.Position = loose.Position;
            }
        }

        SkipToComma(scanner);
        return value;
    }

    /// <summary>Reads the address or value of an instruction in format 3 or 4.</summary>
    public object? ReadAddress(Scanner scanner)
    {
        var start = scanner.Position;
        if (dropsOperands() && ReadTerm(scanner) is { } term && scanner.Peek(BlanksAt(scanner)) is '+' or '-' or '*' or '/' or '%')
        {
            return new SicShortOperand(term, scanner.ReadRest());
        }

        scanner.Position = start;
        var address = ReadExpression(scanner);
        var hasPrefix = start > 0 && scanner.Text[start - 1] is '#' or '@';
        if (address is not null && hasPrefix && (scanner.LooksAt(",X") || scanner.LooksAt(", X")))
        {
            var comma = scanner.Position;
            scanner.Position += scanner.LooksAt(",X") ? 2 : 3;
            scanner.Reject(comma, "an operand with # or @ cannot be indexed; add X to the address first");
            scanner.Position = start;
            return null;
        }

        return address;
    }

    public override Expr? ReadConstant(Scanner scanner)
    {
        var start = scanner.Position;
        if (data.ReadBytes(scanner) is not { } bytes)
        {
            return scanner.Current == '$' ? Literals.ReadDigits(scanner, 1, 16) : ReadSuffixedHex(scanner) ?? base.ReadConstant(scanner);
        }

        if (bytes.Length <= SicCpu.WordBytes)
        {
            return new NumberExpr(bytes.Aggregate(0L, (value, next) => (value << 8) | next), Notation.BitPattern);
        }

        scanner.Reject(start,
            $"a constant in an expression may have at most {SicCpu.WordBytes} bytes; make it a literal, or give it a BYTE of its own");
        scanner.Position = start;
        return null;
    }

    public override void FinishModule(Layout layout)
    {
        ModuleDirectives.ExportName(layout.Module);
        if (layout.HasSection)
        {
            SicBlocks.Of(layout).Finish(layout, endsAtCounter: IsSicTools);
        }
    }

    private static int BlanksAt(Scanner scanner, int ahead = 0)
    {
        var count = 0;
        while (Scanner.IsBlank(scanner.Peek(ahead + count)))
        {
            count++;
        }

        return count;
    }

    private Expr? ReadTerm(Scanner scanner)
    {
        var start = scanner.Position;
        return ReadConstant(scanner) ?? (scanner.ReadName() is { } name ? new NameExpr(name, scanner.SpanFrom(start)) : null);
    }
}
