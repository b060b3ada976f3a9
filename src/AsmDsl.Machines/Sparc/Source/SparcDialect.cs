using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Machines.Shared.Cpp;
using AsmDsl.Machines.Shared.Gnu;
using AsmDsl.Machines.Shared.M4;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sparc;

/// <summary>SPARC assembly as GNU as reads it, with the spellings of Sun's assembler that do not conflict.</summary>
internal class SparcDialect : GnuDialect
{
    public static readonly ExprFunction High = new("%hi", "The high 22 bits of a word, for sethi.", value => (value >> 10) & 0x3FFFFF);
    public static readonly ExprFunction Low = new("%lo", "The low 10 bits of a word, which sethi leaves clear.", value => value & 0x3FF);

    private const string OffsetTable = "_GLOBAL_OFFSET_TABLE_";

    // gcc's position-independent code finds data by its distance from the offset table. With the table at zero, that is its address.
    private static readonly (string Name, ExprFunction Function)[] TableOffsets = [("%gdop_hix22", High), ("%gdop_lox10", Low)];

    public SparcDialect()
    {
        LineComments = ["!"];
        LabelsMayRepeatInPlace = true;
        Functions = [High, Low];
        Style = Style with { Units = ".word {values}" };
    }

    public override Expr? ReadConstant(Scanner scanner) => scanner.Current switch
    {
        '"' => ReadPackedCharacters(scanner),
        '%' when scanner.LooksAt("%gdop_") => ReadTableOffset(scanner),

        // In an instruction, the table's name means its distance from that instruction.
        '_' when TryReadOffsetTable(scanner) => NumberExpr.Zero - Expr.Here,
        _ => base.ReadConstant(scanner),
    };

    public override byte[]? ReadString(Scanner scanner) => ReadAdjacentStrings(scanner) ?? Literals.ReadQuoted(scanner, '\'');

    public override SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation)
    {
        var hasM4Extension = source.Path.EndsWith(".m", StringComparison.OrdinalIgnoreCase)
            || source.Path.EndsWith(".m4", StringComparison.OrdinalIgnoreCase);
        if (hasM4Extension || UsesM4(source.Text))
        {
            return M4Processor.Run(source, Resolve, diagnostics, cancellation);
        }

        return CPreprocessor.IsNeededBy(source) ? CPreprocessor.Run(source, Resolve, diagnostics, cancellation) : source;

        SourceText? Resolve(string name, string from) => includes?.Resolve(name, from) ?? BuiltInInclude(name);
    }

    public override SourceText? BuiltInInclude(string name) => SparcIncludes.Find(name);

    public override void BeforeInstruction(Layout layout, in Statement statement)
    {
        WarnOfBareNumbers(layout, statement.Arguments);
        if (statement.Form.Mnemonic is ['f', 'c', ..])
        {
            layout.State<LastCompare>().Place = (layout.Section, layout.Section.Position);
        }
        else if (statement.Form.Mnemonic is ['f', 'b', ..] && FollowsCompare(layout))
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, statement.Span,
                "SPARC V8 needs an instruction between a floating-point compare and its branch, so a nop was added; write one");
            layout.Add(new Statement(layout.Machine.Instructions.Find("nop")![0], [], statement.Span));
        }
    }

    /// <summary>GNU as takes <c>%10</c> for register 10, but it is nearly always a misread <c>%l0</c>.</summary>
    private static void WarnOfBareNumbers(Layout layout, Argument[] arguments)
    {
        foreach (var argument in arguments)
        {
            if (argument.Payload is ModeUse use)
            {
                WarnOfBareNumbers(layout, use.Parts);
            }
            else if (argument.Payload is RegisterExpr { IsUnlisted: true } register && argument.Span.Text is [_, '0' or '1', <= '7'] text)
            {
                var meant = $"%{(text[1] == '0' ? 'o' : 'l')}{text[2]}";
                var message = $"{text} is the number of {register.Class.NameOf((int)register.Value)}; did you mean {meant}, with a letter?";
                layout.Diagnostics.Report(Rules.MisleadingSource, argument.Span, message);
            }
        }
    }

    private static bool FollowsCompare(Layout layout) => layout.State<LastCompare>().Place == (layout.Section, layout.Section.Position - 4);

    /// <summary>Whether a line starts with a call that only m4 could read. Courses give such files any extension.</summary>
    private static bool UsesM4(string text) =>
        Array.Exists(["define(", "include(", "divert("], call => CPreprocessor.StartsLine(text, call));

    private static NumberExpr? ReadPackedCharacters(Scanner scanner)
    {
        var start = scanner.Position;
        var bytes = Literals.ReadQuoted(scanner, '"');
        if (bytes is { Length: >= 1 and <= 4 })
        {
            return new NumberExpr(bytes.Aggregate(0L, (word, next) => (word << 8) | next));
        }

        scanner.Reject(start, "as a value, a string holds one to four characters; emit longer text with .ascii");
        scanner.Position = start;
        return null;
    }

    private static bool TryReadOffsetTable(Scanner scanner)
    {
        var isTable = scanner.LooksAt(OffsetTable) && scanner.NameLength() == OffsetTable.Length;
        return isTable && scanner.ReadName() is not null;
    }

    private static Expr? ReadTableOffset(Scanner scanner)
    {
        var start = scanner.Position;
        foreach (var (name, function) in TableOffsets.Where(offset => scanner.LooksAt(offset.Name)))
        {
            scanner.Position += name.Length;
            if (ReadBracketedName(scanner) is { } symbol)
            {
                return UnaryExpr.Of(function, symbol);
            }

            scanner.Position = start;
        }

        return null;
    }

    private static NameExpr? ReadBracketedName(Scanner scanner)
    {
        if (!scanner.Try('('))
        {
            return null;
        }

        var start = scanner.Position;
        var name = scanner.ReadName();
        var span = scanner.SpanFrom(start);
        return name is not null && scanner.Try(')') ? new NameExpr(name, span) : null;
    }

    private sealed class LastCompare
    {
        public (Section? Section, long Offset) Place { get; set; }
    }
}
