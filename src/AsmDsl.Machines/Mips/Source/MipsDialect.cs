using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>MIPS assembly as SPIM and MARS read it. Expressions, conditionals and repeats, which they lack, are GNU's.</summary>
internal class MipsDialect : GnuDialect
{
    // The low half is signed, so the high half carries. A value beyond 32 bits is left whole, for its field to refuse.
    public static readonly ExprFunction High =
        new("%hi", "The high half of an address, for lui.", value => IsWord(value) ? ((value + 0x8000) >> 16) & 0xFFFF : value);
    public static readonly ExprFunction Low = new("%lo", "What to add to the high half of an address.", value => (short)value);

    private readonly MipsCpu cpu;

    public MipsDialect(MipsCpu cpu)
    {
        this.cpu = cpu;
        LineComments = ["#"];
        WholeLineComments = string.Empty;
        CommasAreOptional = true;
        OperandStarts = "+-(\"'";
        AssignmentDirective = ".equ";
        Functions = [High, Low];
        Style = Style with { Section = StartSegment, Units = ".word {values}", Reserve = ".space {count}" };

        var gnuMacro = FindTextDirective(new SourceSpan(null, 0, ".macro".Length), ".macro")!;
        AddTextDirective(".macro", (parser, word) =>
            (MarsMacros.EndsAsGnuMacro(parser.Scanner) ? gnuMacro : MarsMacros.Define)(parser, word));
        AddTextDirective(MarsMacros.End, (parser, word) =>
            parser.Diagnostics.Report(Rules.Syntax, word, $"{MarsMacros.End} has no .macro before it"));
        AddTextDirective(".eqv", MarsEquivalents.Define);
    }

    public static bool IsWord(long value) => value is >= int.MinValue and <= uint.MaxValue;

    /// <summary>Besides the registers, names such as <c>$t10</c> that can only have been meant as one.</summary>
    public override bool IsReservedName(string name)
    {
        if (name[0] != '$')
        {
            return false;
        }

        var isCompilerLabel = name is ['$', 'L', ..];
        var isNumbered = char.IsDigit(name[name.Length - 1]) && name.Skip(2).All(char.IsDigit);
        return (isNumbered && !isCompilerLabel) || cpu.Integer.Find(name, 0, name.Length) is not null;
    }

    public override Expr? ReadConstant(Scanner scanner) =>
        Literals.ReadCNumber(scanner, leadingZeroIsOctal: false) ?? Literals.ReadCharacter(scanner);

    /// <summary>Commas may follow the last operand.</summary>
    public override bool IsTrailingComment(Scanner scanner, bool hasOperands)
    {
        scanner.SkipSpareCommas();
        return scanner.AtEnd;
    }

    public override string? AdviseOnUnknown(string mnemonic) =>
        mnemonic is "rfe" ? "that is MIPS I; leave a handler with eret" : null;

    public override bool ReadSpecialStatement(SourceParser parser) =>
        MarsEquivalents.Substitute(parser, cpu.IsMars) || ReadBeforeOrAfterLabels(parser);

    public override bool ReadAfterLabels(SourceParser parser) => ReadBeforeOrAfterLabels(parser);

    public override void BeforeInstruction(Layout layout, in Statement statement)
    {
        if (layout.Section.Kind != SectionKind.Code && layout.State<MisplacedCode>().Add(layout.Section))
        {
            layout.Diagnostics.Report(Rules.BadPlacement, statement.Span,
                $"instructions cannot go in {layout.Section.Name}; write .text before them");
        }

        layout.Align(4, movesLabels: true);
        if (FillsSlots(layout))
        {
            layout.State<SlotFilling>().Note(statement.Form);
        }
    }

    public override void AfterInstruction(Layout layout, in Statement statement)
    {
        if (FillsSlots(layout))
        {
            layout.State<SlotFilling>().Fill(layout, statement);
        }
    }

    /// <summary>Whether the rest of a statement, after <c>.text</c> or <c>.data</c>, is passed over.</summary>
    protected virtual bool IsPassedOverAfterSegment(SourceParser parser) => parser.Scanner.Try(':');

    private static IEnumerable<string> StartSegment(Segment segment, long alignment)
    {
        var prefix = segment.Address >= MipsLayout.KernelText ? ".k" : ".";
        return [$"{prefix}{(segment.Kind == SectionKind.Code ? "text" : "data")} 0x{Numerals.Hex(segment.Address, 8)}"];
    }

    /// <summary>Taken for a label, <c>.byte:</c> would leave the values after it to the directive before.</summary>
    private static bool RefuseDirectiveWithColon(SourceParser parser)
    {
        var scanner = parser.Scanner;
        if (scanner.Current != '.' || parser.Layout is not { HasSection: true, Section.Kind: SectionKind.Data })
        {
            return false;
        }

        var word = scanner.ReadMnemonic();
        var hasColon = MipsDirectives.TakesValues(word.Text) && scanner.Try(':');
        if (hasColon && !scanner.AtEnd && !scanner.Try('.'))
        {
            parser.Diagnostics.Report(Rules.Syntax, word, $"{word.Text} is a directive, not a label; remove the colon");
            scanner.ReadRest();
            parser.DefineLabel();
            parser.Layout.AddUnknown(word);
            return true;
        }

        if (hasColon)
        {
            parser.Diagnostics.Report(Rules.MisleadingSource, word, $"the colon makes {word.Text} a label, not a directive; remove it");
        }

        scanner.Position = word.Start;
        return false;
    }

    private bool ReadBeforeOrAfterLabels(SourceParser parser) =>
        ReadSegmentWithMore(parser) || RefuseDirectiveWithColon(parser) || MipsDirectives.ContinueList(parser);

    private bool FillsSlots(Layout layout) => layout.Machine.Instructions.HasDelaySlots && !cpu.IsMars;

    /// <summary>Reads such as <c>.data:</c>, which MARS takes for the directive and not for a label.</summary>
    private bool ReadSegmentWithMore(SourceParser parser)
    {
        var scanner = parser.Scanner;
        if (scanner.Current != '.')
        {
            return false;
        }

        var word = scanner.ReadMnemonic();
        var isSegment = word.Text.ToUpperInvariant() is ".TEXT" or ".DATA" or ".KTEXT" or ".KDATA";
        if (!isSegment || !IsPassedOverAfterSegment(parser))
        {
            scanner.Position = word.Start;
            return false;
        }

        scanner.Try(':');
        scanner.SkipSpareCommas();
        if (scanner.ReadRest() is { Length: > 0 } rest)
        {
            parser.Diagnostics.Report(Rules.MisleadingSource, rest, $"this is ignored after {word.Text}; move it to a line of its own");
        }

        parser.DefineLabel();
        parser.Layout.Add(new Statement(parser.Layout.Machine.Instructions.Find(word.Text)![0], [], word));
        return true;
    }

    private sealed class MisplacedCode : HashSet<Section>;
}
