using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Shared.Gnu;

/// <summary>What the Unix assemblers share, as GNU as reads it.</summary>
internal class GnuDialect : Dialect
{
    // Call frame information is for unwinders alone.
    private const string CallFrameNotes = "sections startproc endproc def_cfa def_cfa_register def_cfa_offset adjust_cfa_offset offset "
        + "rel_offset val_offset register restore undefined same_value remember_state restore_state return_column signal_frame "
        + "window_save escape personality lsda";

    private static readonly StringOperand FileName = new("file", "the file to include");
    private static readonly string[] NamedReals = ["nan", "inf", "infinity"];

    public GnuDialect()
    {
        WholeLineComments = "#";
        HasBlockComments = true;
        StatementSeparator = ';';
        HasNumericLabels = true;
        AssignmentDirective = ".set";
        HereSymbol = '.';
        Style = new SourceStyle
        {
            Section = StartSegment,
            Cells = ".byte {values}",

            // GNU as gives .word a different size on each machine, and .long four bytes on all.
            Units = ".long {values}",
            CellsPerLine = 8,
            Reserve = ".skip {count}",
        };

        Operators = OperatorSyntax.Gnu;

        AddTextDirective(".include", (parser, _) =>
        {
            if (parser.Require(FileName) is { } file)
            {
                parser.Include(System.Text.Encoding.UTF8.GetString(file.Bytes), file.Span);
            }
        });
        AddMessage(".error", Rules.Syntax);
        AddMessage(".err", Rules.Syntax);
        AddMessage(".warning", Rules.MisleadingSource);
        Array.ForEach(CallFrameNotes.Split(' '), note => AddTextDirective(".cfi_" + note, (parser, _) => parser.Scanner.ReadRest()));
        GnuMacros.AddTo(AddTextDirective);
        GnuConditionals.AddTo(AddTextDirective);
    }

    public override bool IsNameStart(char c) => c is '.' or '$' || base.IsNameStart(c);

    public override Expr? ReadConstant(Scanner scanner)
    {
        if (IsAtUnclosedCharacter(scanner))
        {
            var character = scanner.Peek(1);
            scanner.Position += 2;
            return new NumberExpr(character);
        }

        return Literals.ReadCNumber(scanner, leadingZeroIsOctal: true) ?? Literals.ReadCharacter(scanner);
    }

    public override void StartFirstSection(Layout layout) => layout.UseSection(".text", SectionKind.Code);

    /// <summary>Reads a number that may have a prefix such as <c>0r</c>, with its sign on either side of that.</summary>
    public override string? ReadReal(Scanner scanner)
    {
        var start = scanner.Position;
        var isNegative = ReadMinus(scanner);
        if (scanner.Current == '0' && "rRfFdDsS".Contains(scanner.Peek(1)))
        {
            scanner.Position += 2;
            isNegative ^= ReadMinus(scanner);
        }

        var digits = Array.Find(NamedReals, scanner.TryLiteral) ?? (scanner.Current is '+' or '-' ? null : Literals.ReadReal(scanner));
        if (digits is null)
        {
            scanner.Position = start;
            return null;
        }

        return isNegative ? "-" + digits : digits;
    }

    public override bool ReadSpecialStatement(SourceParser parser) => GnuSections.SkipUnloaded(parser);

    public override void FinishModule(Layout layout)
    {
        layout.State<GnuConditionals>().ReportUnclosed(layout);
        GnuDirectives.DeclareExternals(layout);
    }

    /// <summary>Reads strings with only blanks between them as one string.</summary>
    protected static byte[]? ReadAdjacentStrings(Scanner scanner)
    {
        if (Literals.ReadQuoted(scanner, '"') is not { } first)
        {
            return null;
        }

        var bytes = new List<byte>(first);
        while (IsBeforeQuote(scanner) && Literals.ReadQuoted(scanner, '"') is { } next)
        {
            bytes.AddRange(next);
        }

        return [.. bytes];
    }

    /// <summary>Moves over blanks if a double quote follows them.</summary>
    private static bool IsBeforeQuote(Scanner scanner)
    {
        var blanks = 0;
        while (Scanner.IsBlank(scanner.Peek(blanks)))
        {
            blanks++;
        }

        var isQuote = scanner.Peek(blanks) == '"';
        scanner.Position += isQuote ? blanks : 0;
        return isQuote;
    }

    /// <summary>Takes any sign, and says whether it was a minus.</summary>
    private static bool ReadMinus(Scanner scanner) => !scanner.Try('+') && scanner.Try('-');

    /// <summary>The closing quote of a character may be left out, as in <c>'a</c>.</summary>
    private bool IsAtUnclosedCharacter(Scanner scanner)
    {
        var isCharacter = scanner.Current == '\'' && scanner.Peek(1) is >= ' ' and <= '~' and not ('\\' or '\'');
        return isCharacter && scanner.Peek(2) != '\'' && !IsNamePart(scanner.Peek(2));
    }

    private void AddMessage(string name, Rule rule) => AddTextDirective(name, (parser, word) =>
    {
        var text = parser.Scanner.ReadRest().Text.Trim('"');
        parser.Diagnostics.Report(rule, word, text.Length > 0 ? text : $"the source reached {name}");
    });

    private IEnumerable<string> StartSegment(Segment segment, long alignment)
    {
        var typePrefix = LineComments.Contains("@") ? '%' : '@';
        var flags = segment.Kind switch
        {
            SectionKind.Code => "\"ax\"",
            SectionKind.ReadOnlyData => "\"a\"",
            SectionKind.Data => "\"aw\"",
            _ => $"\"aw\", {typePrefix}nobits",
        };
        yield return segment.Name is ".text" or ".data" or ".bss" ? segment.Name : $".section \"{segment.Name}\", {flags}";
        if (alignment > 1)
        {
            yield return FormattableString.Invariant($".balign {alignment}");
        }
    }
}
