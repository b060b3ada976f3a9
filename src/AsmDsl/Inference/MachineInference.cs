using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Machines;

namespace AsmDsl.Inference;

/// <summary>Works out which machine a program is for, from its text and the machines' descriptions.</summary>
/// <remarks>
/// The cheap steps come first, and each looks only at what the one before has left: the <see cref="Vocabulary"/>, assembling,
/// the <see cref="Evidence"/> in the text, and a <see cref="TrialRun"/>. Machines that tie stay in the order in which they were given.
/// </remarks>
/// <param name="sources">The files of the program.</param>
/// <param name="link">Assembles and links them for a machine, as the caller will.</param>
/// <param name="cancellation">Stops the work early.</param>
internal sealed class MachineInference(
    IReadOnlyList<AssemblySource> sources, Func<Machine, DiagnosticBag, LinkedProgram> link, CancellationToken cancellation = default)
{
    /// <summary>A machine is tried if it knows this share of the lines that the best does.</summary>
    private const double CloseEnough = 0.6;

    /// <summary>Whether the program is to be run, so that a machine on which it has nowhere to start does not accept it.</summary>
    public bool NeedsEntry { get; init; }

    private Vocabulary Vocabulary => field ??= new Vocabulary(sources.Select(source => source.Text));

    /// <summary>
    /// The built-in machines that know enough of the words to be tried, found without building the others. Null unless the files are
    /// named .asm or .s, since only a machine that has been built can tell its own object files.
    /// </summary>
    public List<Machine>? LikelyBuiltIn()
    {
        if (!sources.All(source => Path.GetExtension(source.Name).ToUpperInvariant() is ".ASM" or ".S"))
        {
            return null;
        }

        string[] ids = [.. MachineCatalogue.Ids];
        var bounds = new int[ids.Length];
        var top = 0;
        for (var i = 0; i < ids.Length; i++)
        {
            bounds[i] = Vocabulary.MostLinesKnownTo(ids[i]);
            top = bounds[i] > bounds[top] ? i : top;
        }

        // The best machine knows at least as many lines as this one does.
        var enough = EnoughBeside(Vocabulary.LinesKnownTo(MachineCatalogue.Find(ids[top])!));
        return [.. ids.Where((_, i) => bounds[i] >= enough).Select(id => MachineCatalogue.Find(id)!)];
    }

    public InferredMachine Among(IEnumerable<Machine> machines)
    {
        var candidates = Plausible([.. machines]).ConvertAll(machine => Candidate.Try(machine, link));
        var accepting = candidates.FindAll(Accepts);
        if (accepting.Count > 0)
        {
            return Compare(Evidence.Narrow(accepting, sources, cancellation));
        }

        // A name or a value may be wrong under any id. Text that cannot be read says more.
        var nearest = Evidence.Best(candidates.FindAll(IsNearMiss), candidate => (-candidate.Unreadable, -candidate.Errors));
        return new InferredMachine(nearest.Count == 0 ? [] : MachinesOf(Evidence.Narrow(nearest, sources, cancellation)));
    }

    private static double EnoughBeside(int linesKnownToBest) => Math.Max(1, linesKnownToBest * CloseEnough);

    private static List<Machine> MachinesOf(List<Candidate> candidates) => candidates.ConvertAll(candidate => candidate.Machine);

    /// <summary>Whether at least two thirds of the text can be read.</summary>
    private static bool IsNearMiss(Candidate candidate) =>
        candidate.Unreadable * 2 <= candidate.Program.Modules.SelectMany(module => module.Placements).Count(IsUnderstood);

    private static bool IsUnderstood(Assembling.Placement placement) => placement.Kind != ContentKind.Unknown;

    private List<Machine> Plausible(List<Machine> machines)
    {
        var readers = machines.FindAll(machine => sources.All(source => source.FormatFor(machine) is not null));
        if (readers.Count > 0)
        {
            return readers;
        }

        var most = 0;
        machines.ForEach(machine => most = Math.Max(most, Vocabulary.LinesKnownTo(machine)));
        return machines.FindAll(machine => Vocabulary.LinesKnownTo(machine) >= EnoughBeside(most));
    }

    private bool Accepts(Candidate candidate) => candidate.Errors == 0 && (!NeedsEntry || candidate.Image.Entry is not null);

    private InferredMachine Compare(List<Candidate> candidates)
    {
        if (candidates.Count == 1 || candidates.Exists(candidate => candidate.Image.Entry is null))
        {
            return new InferredMachine(MachinesOf(candidates), IsAccepted: true);
        }

        var runs = candidates.ToDictionary(candidate => candidate.Machine, candidate => TrialRun.Of(candidate, cancellation));
        var best = MachinesOf(Evidence.Best(candidates, candidate => runs[candidate.Machine].Merit));
        var differ = best.Exists(machine => !runs[machine].AgreesWith(runs[best[0]]));
        return new InferredMachine(best, IsAccepted: true, differ);
    }
}
