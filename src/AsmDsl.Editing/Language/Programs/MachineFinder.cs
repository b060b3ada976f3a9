using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Inference;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Sources;

namespace AsmDsl.Editing.Language;

/// <summary>Decides which machine one file is for, in the order of <see cref="ChosenBy"/>.</summary>
/// <remarks>A machine that was inferred from the text is kept through small edits, so that a half-typed line does not change it.</remarks>
internal sealed class MachineFinder(Surroundings surroundings)
{
    /// <summary>An edit of more characters than this is a paste, which may have brought another program.</summary>
    private const int LargestTypedEdit = 40;

    /// <summary>A file of more lines than this has shown what it is for, and inferring that again would slow typing.</summary>
    private const int SettledLines = 200;

    private readonly Dictionary<string, (AssemblySource Source, MachineChoice Choice)> inferred = new(FilePaths.Comparer);

    /// <summary>Forgets what was inferred for a file, or, if the file is a description, for all.</summary>
    public void Forget(string path)
    {
        if (DescriptionPaths.IsDescription(path))
        {
            inferred.Clear();
        }

        inferred.Remove(path);
    }

    public MachineChoice Choose(AssemblySource source) =>
        Declared(source) ?? FromExtension(source) ?? FromSetting(source) ?? FromText(source);

    /// <summary>The machine that somebody has named for this very file.</summary>
    public MachineChoice? Declared(AssemblySource source)
    {
        if (surroundings.Settings.MachineOf(source.Name) is { } set)
        {
            return Named(source, set, ChosenBy.FileSetting);
        }

        if (FileHeader.Read(source.Text).Machine is { } word)
        {
            return Named(source, word.Text, ChosenBy.Annotation) with { Mention = word };
        }

        var project = surroundings.ProjectOf(source.Name);
        var id = project?.MetadataOf(source.Name, "Machine") ?? project?.DeclarationOf(source.Name)?.Machine;
        return id is null ? null : Named(source, id, ChosenBy.Project);
    }

    private MachineChoice Named(AssemblySource source, string id, ChosenBy by) => NearbyMachines.IsBuiltIn(id)
        ? MachineChoice.BuiltIn(id, by)
        : MachineChoice.Described(id, surroundings.MachinesAround(source.Name), by);

    private MachineChoice? FromExtension(AssemblySource source)
    {
        if (MachineCatalogue.OwnerOf(Path.GetExtension(source.Name)) is not { } owner)
        {
            return null;
        }

        // The extension names a family, and the setting may choose within it. Other languages use .m and .ac too.
        var set = surroundings.Settings.Machine is { } id ? MachineCatalogue.Find(id) : null;
        return set?.Family == owner.Family || IsForeign(source, owner) ? null : new MachineChoice(owner, ChosenBy.Extension);
    }

    private MachineChoice? FromSetting(AssemblySource source)
    {
        var choice = surroundings.Settings.Machine is { } id ? Named(source, id, ChosenBy.Setting) : null;
        return choice?.Machine is { } machine && IsForeign(source, machine) ? null : choice;
    }

    private bool IsForeign(AssemblySource source, Machine machine) => surroundings.SummaryOf(source, machine).IsForeign;

    private MachineChoice FromText(AssemblySource source)
    {
        var choice = inferred.TryGetValue(source.Name, out var last) ? Reconsider(source, last.Source, last.Choice) : Infer(source, out _);
        inferred[source.Name] = (source, choice);
        return choice;
    }

    private MachineChoice Reconsider(AssemblySource source, AssemblySource before, MachineChoice kept)
    {
        var isTyped = TextDifference.Between(before.Text.Text, source.Text.Text).Size <= LargestTypedEdit;
        if (source == before || (isTyped && source.Text.LineCount > SettledLines))
        {
            return kept;
        }

        var fresh = Infer(source, out var isAccepted);
        var stillSuits = kept.Machine is { } machine && isTyped && !IsForeign(source, machine);
        return stillSuits && !isAccepted ? kept : fresh;
    }

    private MachineChoice Infer(AssemblySource source, out bool isAccepted)
    {
        // A description beside the file comes before every built-in machine, if it takes the program.
        var inference = new MachineInference([source], Link);
        var described = surroundings.MachinesBeside(source.Name);
        var found = described.Count > 0 && inference.Among(described) is { IsAccepted: true } own
            ? own
            : inference.Among(described.Concat(MachineCatalogue.All));
        isAccepted = found.IsAccepted;

        // Nobody has asked about this file, so a near miss must be nearer than on the command line.
        return found.Machines is [var best, ..] && surroundings.SummaryOf(source, best).IsMostlyUnderstood
            ? new MachineChoice(best, ChosenBy.Text) { Alternatives = [.. found.Machines.Skip(1)] }
            : MachineChoice.None;

        LinkedProgram Link(Machine machine, DiagnosticBag diagnostics) => Linker.Link(
            machine, source.Load(machine, diagnostics, surroundings.IncludesFor(source.Name), CancellationToken.None), diagnostics);
    }
}
