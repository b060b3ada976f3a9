namespace AsmDsl.Editing.Language;

/// <summary>The editor's settings in the section <c>asmdsl</c>.</summary>
/// <param name="Machine">The id for files that do not say what they are for.</param>
/// <param name="MachineByFile">Ids for single files, each after a path, a pattern or a URI.</param>
internal sealed record EditorSettings(string? Machine, IReadOnlyList<(string Pattern, string Id)> MachineByFile)
{
    public const string Section = "asmdsl";

    public static EditorSettings None { get; } = new(null, []);

    /// <summary>Reads the section, or an object that holds it.</summary>
    public static EditorSettings Read(Parameters settings)
    {
        var section = settings[Section].Exists ? settings[Section] : settings;
        var byFile = section["machineByFile"].Members.Select(member => (Pattern: member.Name, Id: member.Value.OptionalText ?? ""));
        var machine = section["machine"].OptionalText;
        return new EditorSettings(string.IsNullOrEmpty(machine) ? null : machine, [.. byFile.Where(entry => entry.Id.Length > 0)]);
    }

    /// <summary>The id that is set for one file. Of several patterns that match, the longest says most.</summary>
    public string? MachineOf(string path) => MachineByFile
        .Where(entry => FilePaths.FromUri(entry.Pattern) == path || Glob.Matches(entry.Pattern, folder: null, path))
        .OrderByDescending(entry => entry.Pattern.Length)
        .Select(entry => entry.Id)
        .FirstOrDefault();
}
