using AsmDsl.Machines;
using AsmDsl.Sources;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>A file's machine, and how it was chosen.</summary>
/// <param name="Machine">Null if there is none, or if what chose it names one that does not exist.</param>
/// <param name="By">What chose it.</param>
internal sealed record MachineChoice(Machine? Machine, ChosenBy By)
{
    public static MachineChoice None { get; } = new(null, ChosenBy.None);

    /// <summary>What is wrong with the id that was given.</summary>
    public string? Problem { get; private init; }

    /// <summary>Where the id stands, if it is in a source file.</summary>
    public SourceSpan? Mention { get; init; }

    /// <summary>The other machines that the text suits as well.</summary>
    public IReadOnlyList<Machine> Alternatives { get; init; } = [];

    public bool IsDeclared => By <= ChosenBy.Project;

    public static MachineChoice BuiltIn(string id, ChosenBy by) => MachineCatalogue.Find(id) is { } machine
        ? new MachineChoice(machine, by)
        : new MachineChoice(null, by) { Problem = MachineCatalogue.DescribeUnknown(id) };

    public static MachineChoice Described(string id, NearbyMachines nearby, ChosenBy by) => nearby.Find(id, out var problem) switch
    {
        null => new MachineChoice(null, by) { Problem = problem },
        { Machine: { } machine } => new MachineChoice(machine, by),
        var faulty => new MachineChoice(null, by) { Problem = $"the description of {id} has mistakes: {faulty.Mistakes.Sorted()[0]}" },
    };
}
