using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Motorola's syntax with EASy68K's own reading wherever that differs. A reading that may surprise gets a warning.</summary>
internal sealed class EasyDialect : MotorolaDialect
{
    public EasyDialect(M68000Cpu cpu)
        : base(cpu) => Operators = MotorolaOperators.Easy;

    public override Expr? ReadConstant(Scanner scanner)
    {
        var start = scanner.Position;
        var constant = base.ReadConstant(scanner);
        uint? lowBits = constant switch
        {
            NumberExpr { Value: < 0 or > uint.MaxValue } number => (uint)number.Value,
            LargeNumberExpr large => (uint)(large.Value & uint.MaxValue),
            _ => null,
        };
        if (lowBits is not { } kept)
        {
            return constant;
        }

        scanner.Warn(start, $"a number has 32 bits, so this one is ${Numerals.Hex(kept)}");
        return new NumberExpr(kept);
    }

    /// <summary>Reads text as the bytes that it has in the file.</summary>
    public override byte[]? ReadString(Scanner scanner)
    {
        var text = base.ReadString(scanner);
        return text is not null && scanner.Source.IsWindows1252 ? SourceDecoder.EncodeWindows1252(Encoding.UTF8.GetString(text)) : text;
    }

    public override bool ReadSpecialStatement(SourceParser parser)
    {
        // Alignment moves only the label on its own line. Taking up the section again leaves earlier labels where they are.
        if (parser.Layout.HasSection)
        {
            parser.Layout.UseSection(parser.Layout.Section);
        }

        return base.ReadSpecialStatement(parser);
    }

    public override void StartFirstSection(Layout layout) => layout.StartSection("code", SectionKind.Code, origin: 0);

    public override void FinishModule(Layout layout)
    {
        base.FinishModule(layout);
        layout.Module.AllowsOverlays = true;
        foreach (var (symbol, word) in layout.State<List<(Symbol Symbol, SourceSpan Word)>>())
        {
            if (!symbol.IsUsed)
            {
                layout.Diagnostics.Report(
                    Rules.MisleadingSource, word, $"in the first column {word.Text} is a label, and nothing uses it; indent it");
            }
        }
    }

    protected override bool TryDefineLoneLabel(SourceParser parser, SourceSpan word)
    {
        var layout = parser.Layout;
        layout.DefineLabel(word.Text, word);
        if (IsStatementAlone(word.Text))
        {
            layout.State<List<(Symbol Symbol, SourceSpan Word)>>().Add((layout.Symbols.Get(word.Text), word));
        }

        return true;
    }

    protected override bool AcceptsLongCharacters(Scanner scanner, int start)
    {
        scanner.Warn(start, $"{CharacterLimit}, so only the last four of these count");
        return true;
    }
}
