using System.Text.Json;
using AsmDsl.Annotations;
using AsmDsl.Debugging;
using AsmDsl.Diagnostics;
using AsmDsl.Editing.Language;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Sources;

namespace AsmDsl.Editing.Adapter;

/// <summary>The program that a launch request names, assembled, and how to run it.</summary>
internal sealed class LaunchPlan
{
    /// <exception cref="DebuggerException">An argument is wrong, or the program has errors.</exception>
    public LaunchPlan(Fields launch, IAdapterHost host, Connection connection)
    {
        var cwd = launch.Text("cwd") is { Length: > 0 } given ? Path.GetFullPath(given) : null;
        var program = Locate(launch.RequiredText("program"), cwd);
        var id = launch.Text("machine") is { Length: > 0 } named ? named : null;
        if (id is not null && DescriptionPaths.IsDescription(id))
        {
            id = Locate(id, cwd ?? Path.GetDirectoryName(program));
        }

        var routine = (launch.Text("label") ?? launch.Text("routine")) is { Length: > 0 } name ? name : null;
        var files = launch.Items("files").Select(file => Locate(Word(file), cwd)).ToList();
        var arguments = launch.Items("arguments");
        Folder = cwd ?? Path.GetDirectoryName(program)!;
        Input = launch.Text("input");
        IsDebugging = launch.Flag("noDebug") != true;
        StopsOnEntry = IsDebugging && launch.Flag("stopOnEntry") == true;
        Options = new RunOptions
        {
            StepLimit = launch.Number("maxSteps", 0, long.MaxValue) ?? 0,
            Checked = launch.Flag("checked") == true,
            CheckLeaks = launch.Flag("checkLeaks") == true,
            Scramble = launch.Flag("scramble") == true,
            Seed = (int)(launch.Number("seed", int.MinValue) ?? 0),
            Arguments = routine is null ? arguments.ConvertAll(Word) : [],
        };

        Sources = [.. files.Prepend(program).Distinct(FilePaths.Comparer).Select(AssemblySource.FromFile)];
        if (AsTheEditorSeesIt(Sources[0], id) is { } seen)
        {
            Sources = files.Count > 0 ? Sources : [.. seen.Parts];
            id = MachineFor(seen.Choice, id);
        }

        string[] settings = [.. launch.Members("settings").Select(Setting)];
        var machine = host.ChooseMachine(Sources, id, settings, needsEntry: routine is null, text => connection.Print(text));
        var linked = Link(machine, Sources, connection);
        Image = linked.Image;
        Annotations = AnnotationReader.Read(linked, new DiagnosticBag());
        Routine = routine is null ? null : RoutineTarget.Find(Image, Annotations, routine, arguments);
        if (Routine is null && Image.Entry is null)
        {
            throw new DebuggerException(DescribeMissingEntry());
        }
    }

    public AssemblySource[] Sources { get; }

    public Image Image { get; }

    public ProgramAnnotations Annotations { get; }

    public RunOptions Options { get; }

    public RoutineTarget? Routine { get; }

    /// <summary>Where the program's own files are.</summary>
    public string Folder { get; }

    public string? Input { get; }

    public bool IsDebugging { get; }

    public bool StopsOnEntry { get; }

    private static string Locate(string path, string? folder)
    {
        var full = path.Length > 0 ? Path.GetFullPath(path, folder ?? Environment.CurrentDirectory) : path;
        return File.Exists(full) ? full : throw new DebuggerException($"there is no file '{full}'");
    }

    private static string Word(JsonElement value) => value.ValueKind == JsonValueKind.String ? value.GetString()! : value.GetRawText();

    private static string Setting(JsonProperty setting) => setting.Value.ValueKind switch
    {
        JsonValueKind.True => $"{setting.Name}=1",
        JsonValueKind.False => $"{setting.Name}=0",
        _ => $"{setting.Name}={Word(setting.Value)}",
    };

    /// <summary>The files that the language server takes a source file to be part of, and the machine that their project names.</summary>
    private static ProgramPlan? AsTheEditorSeesIt(AssemblySource file, string? id)
    {
        var surroundings = new Surroundings { Settings = EditorSettings.None with { Machine = id } };
        var source = surroundings.Files.IsAssembly(file.Name) ? surroundings.Files.Find(file.Name) : null;
        return source is null ? null : new ProgramFinder(surroundings, new MachineFinder(surroundings)).Find(source);
    }

    /// <summary>What to ask the host for. It knows no C# project, and so is told the id or the description that one gives.</summary>
    private static string? MachineFor(MachineChoice seen, string? id)
    {
        var isWanted = id is null ? seen.IsDeclared : id == seen.Machine?.Id;
        if (isWanted && seen.Machine is { } machine && UserMachines.DescriptionOf(machine) is { } description)
        {
            return description.Path;
        }

        return id ?? (seen.By == ChosenBy.Project ? seen.Machine?.FullId : null);
    }

    private static LinkedProgram Link(Machine machine, AssemblySource[] sources, Connection connection)
    {
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var linked = Assembler.Link(machine, sources, [], new LinkOptions(), diagnostics);
        var found = diagnostics.Sorted();
        connection.Print(string.Concat(found.Select(diagnostic => $"{diagnostic}\n")));
        return found.FirstOrDefault(diagnostic => diagnostic.Severity == AssemblySeverity.Error) is { } error
            ? throw new DebuggerException($"the program has errors as {machine.Id}: {error}")
            : linked;
    }

    private string DescribeMissingEntry()
    {
        var routines = string.Join(", ", Annotations.Routines.Select(routine => routine.Signature.Name));
        var names = Image.Machine.Linking.EntryNames;
        var advice = names.Length > 0 ? $"label its first instruction {string.Join(" or ", names)}" : "it has no instructions";
        var alternative = routines.Length > 0 ? $", or set \"routine\" to one of {routines}" : string.Empty;
        return $"the program has nowhere to start; {advice}{alternative}";
    }
}
