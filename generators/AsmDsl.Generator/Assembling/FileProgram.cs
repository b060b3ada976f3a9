using System.Runtime.CompilerServices;
using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Planning;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Generator.Assembling;

/// <summary>
/// Particular versions of some files, assembled for one machine at most once. The generator and the analyzer get the same one,
/// for as long as the files and everything that they include stay as they are.
/// </summary>
internal sealed class FileProgram
{
    // Kept with the first file, and gone when that is edited. What it holds follows from its keys, so it only ever saves work.
    private static readonly ConditionalWeakTable<SourceFile, List<FileProgram>> Known = new();

    private readonly Machine machine;
    private readonly EquatableArray<SourceFile> files;
    private readonly object gate = new();
    private ProjectFiles? project;
    private AssembledProgram? assembled;
    private IReadOnlyList<Inclusion> inclusions = [];

    private FileProgram(Machine machine, EquatableArray<SourceFile> files, ProjectFiles project)
    {
        this.machine = machine;
        this.files = files;
        this.project = project;
    }

    /// <summary>The program for a plan, or null if the plan has nothing that can be assembled.</summary>
    public static FileProgram? For(ProgramPlan plan, ProjectFiles project)
    {
        if (plan.Machine is null || plan.Files.Count == 0)
        {
            return null;
        }

        var known = Known.GetOrCreateValue(plan.Files[0]);
        lock (known)
        {
            var found = known.Find(other => other.machine == plan.Machine && other.files.Equals(plan.Files));
            if (found is not null && found.IsCurrentIn(project))
            {
                return found;
            }

            // One that was linked with an earlier version of some file, or of the machine's description, will not be asked for again.
            var paths = plan.Files.Select(file => file.Path).ToList();
            var id = plan.Machine.FullId;
            known.RemoveAll(other => other.machine.FullId == id && other.files.Select(file => file.Path).SequenceEqual(paths));
            var program = new FileProgram(plan.Machine, plan.Files, project);
            known.Add(program);
            return program;
        }
    }

    public AssembledProgram Assemble(CancellationToken cancellation)
    {
        lock (gate)
        {
            if (assembled is null)
            {
                var includes = new IncludeRecorder(project!);
                var diagnostics = new DiagnosticBag();
                var modules = files.SelectMany(file =>
                    Toolchain.Load(machine, file.Path, file.Content, diagnostics, includes, cancellation));
                var program = Linker.Link(machine, modules, diagnostics, cancellation: cancellation);
                var annotations = AnnotationReader.Read(program, diagnostics, cancellation);
                inclusions = [.. includes.Asked];
                var included = inclusions.Select(inclusion => inclusion.Found).OfType<SourceFile>();
                var used = files.Union(included).ToList();
                LostCharacters.Report(program, used, diagnostics);
                assembled = new AssembledProgram(program, annotations, diagnostics, used);
                project = null;
            }

            return assembled;
        }
    }

    private bool IsCurrentIn(ProjectFiles current)
    {
        lock (gate)
        {
            return assembled is null
                ? project == current
                : inclusions.All(inclusion => current.FindInclude(inclusion.Name, inclusion.From) == inclusion.Found);
        }
    }

    /// <summary>A file that was looked for. One that was missing counts too, since it may be added.</summary>
    private readonly record struct Inclusion(string Name, string From, SourceFile? Found);

    private sealed class IncludeRecorder(ProjectFiles project) : IIncludeResolver
    {
        public HashSet<Inclusion> Asked { get; } = [];

        public SourceText? Resolve(string name, string includingPath)
        {
            var found = project.FindInclude(name, includingPath);
            Asked.Add(new Inclusion(name, includingPath, found));
            return found?.Text;
        }
    }
}
