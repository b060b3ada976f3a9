using System.Text.RegularExpressions;
using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.Running;
using AsmDsl.Describing.State;
using AsmDsl.Describing.Styles;
using AsmDsl.Describing.Tables;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Describing;

/// <summary>Reads a <c>.machine</c> file, in stages that each take the declarations of some kinds.</summary>
internal static class DescriptionReader
{
    private const int Format = 1;
    private const int LongestId = 40;

    private static readonly string[] Keywords =
    [
        "format", "machine", "memory", "register", "registers", "flag", "flags", "alias", "zero", "unit", "word", "delay",
        "define", "operand", "operands", "modes", "instructions", "pseudo", "source", "program", "on", "device", "convention",
    ];

    /// <summary>The machine that a file describes, or null if it has mistakes, which are then reported.</summary>
    public static DescribedMachine? Read(SourceText source, DiagnosticBag diagnostics)
    {
        var mistakes = new Mistakes(diagnostics);
        if (source.Text.Length > DescriptionLimits.Characters)
        {
            mistakes.Report(Rules.DescriptionLimit, source.Line(1), $"a description may have {DescriptionLimits.Characters} characters");
            return null;
        }

        var lines = Outline.Read(source, mistakes);
        var description = new Description(source, lines, mistakes);
        if (!HasKnownFormat(description, lines))
        {
            return null;
        }

        CheckKeywords(description, lines);
        ReadHeading(description);
        var hasMemory = MemoryReader.ReadAll(description);
        var views = RegisterReader.ReadAll(description);
        if (!hasMemory || !UnitReader.Read(description))
        {
            return null;
        }

        views.ForEach(view => mistakes.Try(view));
        ReadDefinitions(description);
        ModeFamily.DeclareAll(description);
        new OperandReader(description).DeclareAll();
        description.Names.DefineAll();
        ModeFamily.CheckUnused(description);

        var style = StyleReader.Read(description.Single("source"), mistakes);
        description.Instructions.WritesCalls = style.WritesCalls;
        var table = new InstructionTable(description);
        table.ReadAll();
        var pseudo = new PseudoTable(description, table);
        pseudo.ReadRows();
        var target = new StyleTarget(description.Instructions, description.Data.Space, description.WordWidth, space => space.CellBits);
        var dialect = new StyledDialect(style, target, mistakes);
        table.CheckMnemonics(dialect);
        pseudo.ReadExpansions(dialect);

        var surroundings = new Surroundings(description);
        return mistakes.Count == 0 ? new DescribedMachine(description, dialect, surroundings) : null;
    }

    /// <summary>Where a file seems to give its machine's id, whatever mistakes it has.</summary>
    public static SourceSpan? FindId(SourceText source) =>
        Regex.Match(source.Text, @"(?<![^\r\n])[ \t]*machine[ \t]+([\w-]+)").Groups[1] is { Success: true } id
            ? new SourceSpan(source, id.Index, id.Length)
            : null;

    /// <summary>Whether it is worth reading on. A file of a later format would be all mistakes.</summary>
    private static bool HasKnownFormat(Description description, List<Line> lines)
    {
        if (lines is not [{ Keyword: "format" }, ..])
        {
            var span = lines is [var first, ..] ? first.Span : description.Source.Line(1);
            description.Mistakes.Report(Rules.DescriptionFormat, span, $"a description starts with the line 'format {Format}'");
            return lines.Exists(line => line.Keyword is "machine" or "memory");
        }

        var isKnown = true;
        description.Read(description.Single("format"), tokens =>
        {
            var span = tokens.Current.Span;
            isKnown = tokens.Number("the format", 1, long.MaxValue) == Format;
            if (!isKnown)
            {
                var message = $"this release of AsmDsl reads format {Format}, and the file has format {span.Text}; update AsmDsl";
                throw new DescriptionException(Rules.DescriptionFormat, span, message);
            }
        });
        return isKnown;
    }

    private static void CheckKeywords(Description description, List<Line> lines)
    {
        foreach (var line in lines.Where(line => !Keywords.Contains(line.Keyword)))
        {
            var isRow = line.Columns(3).Count == 3;
            var word = line.Tokens().TakeWord();
            var isComment = word.Text[0] is '#' or ';' or '/' or '-';
            var hint = (isComment, isRow) switch
            {
                (true, _) => "; a comment starts with //",
                (_, true) => "; indent a row under 'instructions'",
                _ => Spelling.Suggest(line.Keyword, Keywords),
            };
            var advice = hint.Length > 0 ? hint : $"; the declarations are {string.Join(", ", Keywords)}";
            description.Mistakes.Report(Rules.DescriptionSyntax, word, $"'{word.Text}' starts no declaration{advice}");
            description.Names.AreIncomplete |= !isRow && !isComment;
        }
    }

    private static void ReadHeading(Description description)
    {
        var line = description.Single("machine");
        if (line is null)
        {
            description.ReportMissing("an id, as in: machine my-cpu \"What it is\"");
        }

        description.Read(line, tokens =>
        {
            var word = tokens.TakeWord();
            var id = word.Text;
            var isId = id is [>= 'a' and <= 'z', ..] && id.All(c => c is (>= 'a' and <= 'z') or (>= '0' and <= '9') or '-');
            if (!isId || id.Length > LongestId)
            {
                throw DescriptionException.Syntax(word, $"an id is up to {LongestId} lower-case letters, digits and dashes, from a letter");
            }

            description.Id = id;
            description.Summary = tokens.TryText() ?? $"The {id} machine";
            description.Names.Declarations.Add(new Declaration(id, DeclarationKind.Machine, word));
        });
    }

    private static void ReadDefinitions(Description description)
    {
        foreach (var line in description.LinesOf("define"))
        {
            description.Mistakes.Try(() =>
            {
                var tokens = line.Tokens();
                tokens.Take();
                var name = tokens.Name("the name of the definition");
                description.Names.Declare(name, DeclarationKind.Definition);
                description.Names.Define(name.Text, Definition.Read(name, tokens, line));
            });
        }
    }
}
