using AsmDsl.Analysis;
using AsmDsl.Annotations;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>
/// A program as its text stands now, assembled and linked. What only some requests need is worked out when first asked for.
/// </summary>
internal sealed class ProgramSnapshot
{
    private readonly DiagnosticBag diagnostics = new();
    private readonly bool isAnnotated;
    private IReadOnlyList<AssemblyDiagnostic>? findings;
    private IReadOnlyCollection<CodeNode> unjudged = [];

    public ProgramSnapshot(Machine machine, ProgramPlan plan, IncludeLog includes)
    {
        Plan = plan;
        Includes = includes;
        isAnnotated = plan.Choice.By is ChosenBy.Annotation or ChosenBy.Project;
        var modules = new List<ObjectModule>();
        foreach (var part in plan.Parts)
        {
            var log = new SourceLog();
            Logs.Add((part.Text, log));
            modules.AddRange(part.FormatFor(machine) is null
                ? SourceParser.Assemble(machine, part.Text, diagnostics, includes, log)
                : part.Load(machine, diagnostics, includes, CancellationToken.None));
        }

        Program = Linker.Link(machine, modules, diagnostics, new LinkOptions { IsPart = plan.IsLoneModule });
        Errors = [.. diagnostics.Each().Where(found => found.Severity == AssemblySeverity.Error)];
        foreach (var text in plan.Parts.Select(part => part.Text).Concat(includes.Found.Select(include => include.Text)))
        {
            Texts.TryAdd(FilePaths.Normalize(text.Path), text);
        }
    }

    public ProgramPlan Plan { get; }

    /// <summary>What the earlier versions of the program have lifted.</summary>
    public LiftCache? Cache { private get; init; }

    public LinkedProgram Program { get; }

    public Machine Machine => Program.Machine;

    public IncludeLog Includes { get; }

    /// <summary>What the parser met in each of the plan's parts.</summary>
    public List<(SourceText Part, SourceLog Log)> Logs { get; } = [];

    /// <summary>The parts and their includes, by full path.</summary>
    public Dictionary<string, SourceText> Texts { get; } = new(FilePaths.Comparer);

    /// <summary>The errors of assembling and linking, each at its own place.</summary>
    public List<AssemblyDiagnostic> Errors { get; }

    public NameIndex Names => field ??= new NameIndex(this);

    public ProgramCode Code => field ??= new ProgramCode(Program, CancellationToken.None, Cache);

    /// <summary>Every error, warning and hint.</summary>
    public IReadOnlyList<AssemblyDiagnostic> Findings => findings ??= Analyze();

    /// <summary>The findings, with each use on its own where one mistake has many.</summary>
    public IEnumerable<AssemblyDiagnostic> Fixable => Findings.Union(diagnostics.Each()).Where(found => found.Fix is not null);

    /// <summary>The statements about whose flow nothing can be said, because of an error.</summary>
    public IEnumerable<SourceLocation> Unjudged => Findings.Count > 0 ? unjudged.Select(node => node.Span.Location) : [];

    public IReadOnlyList<RoutineAnnotation> Routines => field ??= AnnotationReader.Read(Program, new DiagnosticBag()).Routines;

    /// <summary>The cells that a statement took, with all that its macros made.</summary>
    public List<Placement> PlacementsAt(Token mnemonic)
    {
        var place = mnemonic.Span.Location;
        return [.. Program.Modules.SelectMany(module => module.Placements).Where(placement => IsHere(placement.Span.Location))];

        bool IsHere(SourceLocation other) => other.Line == place.Line
            && other.Column <= place.Column
            && place.Column < other.Column + Math.Max(1, other.Length)
            && FilePaths.Normalize(other.Path) == mnemonic.File.Path;
    }

    private IReadOnlyList<AssemblyDiagnostic> Analyze()
    {
        unjudged = ProgramAnalyzer.AnalyzeAroundErrors(Program, diagnostics, Cache);
        if (isAnnotated)
        {
            AnnotationReader.Read(Program, diagnostics);
        }

        return diagnostics.Sorted();
    }
}
