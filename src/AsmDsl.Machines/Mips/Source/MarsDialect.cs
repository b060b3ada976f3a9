using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>Where MARS gives text another meaning than SPIM does. What it passes over in silence draws a warning here.</summary>
internal sealed class MarsDialect(MipsCpu cpu) : MipsDialect(cpu)
{
    /// <summary>A leading zero means octal, unless an 8 or a 9 shows that it cannot. A character is its code in Unicode.</summary>
    public override Expr? ReadConstant(Scanner scanner)
    {
        if (scanner.Current == '\'' && scanner.Peek(1) > '~' && scanner.Peek(2) == '\'')
        {
            var character = scanner.Peek(1);
            scanner.Position += 3;
            return new NumberExpr(character);
        }

        var octalDigits = 0;
        while (Literals.DigitValue(scanner.Peek(octalDigits)) < 8)
        {
            octalDigits++;
        }

        var mayBeOctal = scanner.Peek(octalDigits) is not ('8' or '9');
        return Literals.ReadCNumber(scanner, leadingZeroIsOctal: mayBeOctal) ?? Literals.ReadCharacter(scanner);
    }

    /// <summary>A number may end with Java's letter for its type.</summary>
    public override string? ReadReal(Scanner scanner)
    {
        if (Literals.ReadReal(scanner) is not { } number)
        {
            return base.ReadReal(scanner);
        }

        if (scanner.Current is 'f' or 'F' or 'd' or 'D')
        {
            scanner.Position++;
        }

        return number;
    }

    public override bool ReadAfterLabels(SourceParser parser) => SkipIgnored(parser) || base.ReadAfterLabels(parser);

    /// <summary>Only a number is an address. Anything else after the directive is passed over.</summary>
    protected override bool IsPassedOverAfterSegment(SourceParser parser)
    {
        var scanner = parser.Scanner;
        if (scanner.AtEnd)
        {
            return false;
        }

        var start = scanner.Position;
        scanner.SkipSpareCommas();
        var isNumber = ReadExpression(scanner) is { } first && (first is not NameExpr name || IsConstant(name));
        scanner.Position = start;
        return !isNumber;

        bool IsConstant(NameExpr name) => parser.Layout.Symbols.Find(name.Name)?.Value is NumberExpr;
    }

    private bool SkipIgnored(SourceParser parser)
    {
        var scanner = parser.Scanner;
        var start = scanner.Position;
        var word = scanner.ReadMnemonic();
        if (WhyIgnored(parser, word) is not { } reason)
        {
            scanner.Position = start;
            return false;
        }

        if (parser.Layout.State<ReportedReasons>().Add(reason))
        {
            parser.Diagnostics.Report(Rules.MisleadingSource, word, reason);
        }

        scanner.ReadRest();
        return true;
    }

    private string? WhyIgnored(SourceParser parser, SourceSpan word)
    {
        var layout = parser.Layout;
        var isDirective = word.Length > 0 && parser.Scanner.Text[word.Start] == '.';
        var isInData = layout.HasSection && layout.Section.Kind != SectionKind.Code;
        if (!isDirective && !isInData)
        {
            return null;
        }

        var name = word.Text;
        var isExpanded = parser.Macros.Find(name) is not null || FindTextDirective(word, parser.Scanner.Text) is not null;

        // MARS would go on to refuse the end of a macro whose start it had ignored, so the start is the mistake.
        var isMisspeltMacro = isDirective && Spelling.Nearest(name, [".macro"]) is not null;
        if (isExpanded || isMisspeltMacro || AdviseOnUnknown(name) is not null)
        {
            return null;
        }

        var instructions = layout.Machine.Instructions;
        return (isDirective, IsKnown: instructions.Find(name) is not null) switch
        {
            (isDirective: true, IsKnown: false) =>
                $"MARS has no directive '{name}', so it ignores this statement{Spelling.Suggest(name, instructions.Mnemonics)}",
            (isDirective: false, IsKnown: true) => "MARS ignores instructions in .data; write .text before them",
            _ => null,
        };
    }

    private sealed class ReportedReasons : HashSet<string>;
}
