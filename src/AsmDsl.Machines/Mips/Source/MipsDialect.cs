using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Mips;

/// <summary>MIPS assembly as SPIM and MARS read it. Expressions, conditionals and repeats, which they lack, are GNU's.</summary>
internal sealed class MipsDialect : GnuDialect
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

    public override string? AdviseOnUnknown(string mnemonic) => mnemonic is "mfc0" or "mtc0" or "eret" or "rfe" or ".ktext" or ".kdata"
        ? "it runs user programs only, and an exception stops the run, so remove the handler"
        : null;

    public override bool ReadSpecialStatement(SourceParser parser) =>
        MarsEquivalents.Substitute(parser) || MipsDirectives.ContinueList(parser);

    public override void BeforeInstruction(Layout layout, in Statement statement)
    {
        if (layout.Section.Kind != SectionKind.Code && layout.State<MisplacedCode>().Add(layout.Section))
        {
            layout.Diagnostics.Report(Rules.BadPlacement, statement.Span,
                $"instructions cannot go in {layout.Section.Name}; write .text before them");
        }

        layout.Align(4, movesLabels: true);
    }

    private static IEnumerable<string> StartSegment(Segment segment, long alignment) =>
        [$"{(segment.Kind == SectionKind.Code ? ".text" : ".data")} 0x{Numerals.Hex(segment.Address, 8)}"];

    private sealed class MisplacedCode : HashSet<Section>;
}
