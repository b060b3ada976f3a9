using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>Reads the annotations in a linked program's comments, and reports those that are wrong.</summary>
internal sealed class AnnotationReader
{
    private static readonly string[] Keywords = ["@machine", "@class", "@routine", "@data"];

    private readonly LinkedProgram program;
    private readonly DiagnosticBag diagnostics;
    private readonly CommentLines comments;
    private readonly List<RoutineAnnotation> routines = [];
    private readonly List<DataAnnotation> data = [];
    private readonly Dictionary<(string Keyword, string Path), SourceSpan> headers = [];
    private IReadOnlyList<string>? summary;
    private LabelFinder? labels;

    private AnnotationReader(LinkedProgram program, DiagnosticBag diagnostics)
    {
        this.program = program;
        this.diagnostics = diagnostics;
        comments = new CommentLines(program.Modules.Where(module => !module.IsLibrary));
    }

    public static ProgramAnnotations Read(LinkedProgram program, DiagnosticBag diagnostics, CancellationToken cancellation = default)
    {
        var reader = new AnnotationReader(program, diagnostics);
        var seen = new HashSet<SourceLocation>();
        for (var i = 0; i < reader.comments.Count; i++)
        {
            // A file that is included twice says everything twice.
            if (reader.comments[i].IsAnnotation && seen.Add(reader.comments[i].Span.Location))
            {
                cancellation.ThrowIfCancellationRequested();
                reader.ReadAnnotation(i);
            }
        }

        return new ProgramAnnotations(reader.summary ?? [], reader.routines, reader.data);
    }

    private void ReadAnnotation(int index)
    {
        var cursor = new AnnotationCursor(comments[index].Span);
        var word = cursor.ReadWord();
        var parser = new SignatureParser(cursor, program.Image, diagnostics);
        switch (Array.Find(Keywords, keyword => keyword.Equals(word.Text, StringComparison.OrdinalIgnoreCase)))
        {
            case "@routine":
                if (parser.ReadRoutine(FindLabel(index, isData: false)) is { } routine)
                {
                    routines.Add(routine);
                    CheckLabel(routine.Label, word, isData: false);
                }

                break;
            case "@data":
                if (parser.ReadData(FindLabel(index, isData: true)) is { } item)
                {
                    data.Add(item);
                    CheckLabel(item.Label, word, isData: true);
                }

                break;
            case { } header:
                summary ??= comments.ProseAround(index);
                CheckHeader(header, cursor.ReadWord());
                break;
            default:
                CheckSpelling(word, cursor);
                break;
        }
    }

    private AnnotatedLabel FindLabel(int index, bool isData)
    {
        labels ??= new LabelFinder(program);
        var found = labels.After(comments[index].Span.Location, prefersConstant: isData);
        return new AnnotatedLabel(found?.Symbol, found?.Location ?? SourceLocation.None, comments.ProseAround(index));
    }

    private void CheckLabel(AnnotatedLabel label, SourceSpan word, bool isData)
    {
        if (label.Symbol is { } symbol)
        {
            if (SignatureRules.CheckLabel(program.Machine, symbol, isData) is { } problem)
            {
                diagnostics.Report(problem, word);
            }
        }
        else if (!program.Modules.Any(module => module.IsIncomplete))
        {
            var message = $"no label follows this {word.Text}; put it on the line above a label, with no code or data between them";
            diagnostics.Report(Rules.UnboundMember, word, message);
        }
    }

    private void CheckHeader(string keyword, SourceSpan value)
    {
        var key = (keyword, value.Location.Path);
        if (!headers.TryGetValue(key, out var first))
        {
            headers[key] = value;
        }
        else if (!first.Text.Equals(value.Text, StringComparison.OrdinalIgnoreCase))
        {
            var message = $"line {first.Location.Line} already says {keyword} {first.Text}, and a file has only one; remove one of them";
            diagnostics.Report(Rules.BadAnnotation, value, message);
        }
    }

    // Comments in existing files have @param, @author and @date, so the rest of the line must look like ours too.
    private void CheckSpelling(SourceSpan word, AnnotationCursor rest)
    {
        var hint = Spelling.Suggest(word.Text, ["@routine", "@data"]);
        var nextWord = rest.ReadWord().Text;
        var isFollowedByType = nextWord is "void" or "string" || CarriedType.FindScalar(nextWord) is not null;
        if (hint.Length > 0 && isFollowedByType)
        {
            diagnostics.Report(Rules.MisspelledAnnotation, word, $"'{word.Text}' is not an annotation, so it is ignored{hint}");
        }
    }
}
