using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Hram0;

/// <summary>HRAM0 source, in BEGIN and END sections or as plain lines with <c>name := value</c> for data.</summary>
internal sealed class Hram0Dialect : Dialect
{
    public Hram0Dialect()
    {
        LineComments = ["#", "//"];
        CommasAreOptional = true;
        StringsHaveEscapes = false;
        Operators = [];
        SymbolComparer = StringComparer.OrdinalIgnoreCase;
        AssignmentDirective = Hram0Variables.Words;
        Style = new SourceStyle { Cells = ".words {name}, {values}", CellsPerLine = 8, Reserve = ".data {name}, {count}" };
        AddTextDirective("begin", (parser, word) => parser.Layout.State<Hram0Sections>().Begin(parser, word));
        AddTextDirective("end", (parser, word) => parser.Layout.State<Hram0Sections>().End(parser, word));
        AddTextDirective("include", (parser, _) => Include(parser));
    }

    public override bool IsReservedName(string name) => name switch
    {
        "n" or "N" => true,
        ['p' or 'P', 'c' or 'C'] => true,
        ['r' or 'R', _, ..] => name.Skip(1).All(char.IsDigit),
        _ => false,
    };

    public override SourceText Preprocess(
        SourceText source, IIncludeResolver? includes, DiagnosticBag diagnostics, CancellationToken cancellation) =>
        WithoutCommas(source);

    public override bool ReadSpecialStatement(SourceParser parser) => parser.Layout.State<Hram0Sections>().ReadDeclaration(parser);

    public override void FinishModule(Layout layout)
    {
        layout.State<Hram0Sections>().ReportUnclosed(layout);
        layout.State<Hram0Variables>().Finish(layout);
    }

    /// <summary>A comma is only another blank, wherever it stands in a statement.</summary>
    private static SourceText WithoutCommas(SourceText source)
    {
        var text = new StringBuilder(source.Text);
        var isInCommentOrString = false;
        for (var i = 0; i < source.Text.Length; i++)
        {
            switch (source.Text[i])
            {
                case '\n' or '\r':
                    isInCommentOrString = false;
                    break;
                case '#' or '/' or '"':
                    isInCommentOrString = true;
                    break;
                case ',' when !isInCommentOrString:
                    text[i] = ' ';
                    break;
            }
        }

        return new SourceText(source.Path, text.ToString());
    }

    private static void Include(SourceParser parser)
    {
        if (parser.Require(new StringOperand("file", "the file")) is not { } file)
        {
            return;
        }

        // The machine's own assembler looks beside the main file, for the name in lower case.
        var name = Encoding.UTF8.GetString(file.Bytes);
        var main = parser.Layout.Module.Source!.Path;
        var found = parser.FindInclude(name, main)
            ?? parser.FindInclude(name.ToLowerInvariant(), main)
            ?? parser.FindInclude(name, parser.Scanner.Source.Path);
        if (found is null)
        {
            // The parser will not find it either, and reports that in the usual words.
            parser.Include(name, file.Span);
        }
        else
        {
            parser.Insert(WithoutCommas(found), file.Span);
        }
    }
}
