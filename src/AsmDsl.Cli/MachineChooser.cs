using AsmDsl.Annotations;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Inference;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>Decides which machine some files are for, and says so where it had to infer that from their text.</summary>
/// <param name="sources">The files.</param>
/// <param name="settings">The settings of the command, which win over any that follow an id.</param>
/// <param name="isUntrusted">Whether the files may include only what is in their own folders.</param>
/// <param name="purpose">What the command wants the program for.</param>
/// <param name="notes">Standard error.</param>
internal sealed class MachineChooser(AssemblySource[] sources, string[] settings, bool isUntrusted, Purpose purpose, Channel notes)
{
    private readonly MachineLookup lookup = new(sources, isUntrusted);

    public bool HasInferred { get; private set; }

    /// <summary>The ids of some machines, as in <c>a, b or c</c>.</summary>
    public static string Alternatives(IReadOnlyList<Machine> machines) => machines is [var only]
        ? only.Id
        : $"{string.Join(", ", machines.SkipLast(1).Select(machine => machine.Id))} or {machines[^1].Id}";

    public Machine Choose(string? id)
    {
        var machine = id is null ? FromAnnotations() ?? FromDescriptions() ?? FromExtension() ?? FromContents() : lookup.FindNamed(id);
        if (settings.Length == 0)
        {
            return machine;
        }

        return machine.Settings.Count > 0 ? lookup.Find(IdWithSettings(machine)) : throw new UsageException($"{machine} has no settings");
    }

    /// <summary>The candidates that a file could be for. A file that suits none of them rules none out.</summary>
    private static List<Machine> Narrow(List<Machine> candidates, AssemblySource source)
    {
        if (ReadersOf(source, candidates) is { Count: > 0 } readers)
        {
            return readers;
        }

        // Source for any machine may be called .asm.
        var extension = Path.GetExtension(source.Name);
        if (extension.Equals(".asm", StringComparison.OrdinalIgnoreCase))
        {
            return candidates;
        }

        var users = candidates.FindAll(
            machine => MachineCatalogue.ExtensionsOf(machine).Contains(extension, StringComparer.OrdinalIgnoreCase));
        return users.Count > 0 ? users : candidates;
    }

    /// <summary>The machines that would read a file as an object file.</summary>
    private static List<Machine> ReadersOf(AssemblySource source, List<Machine> candidates)
    {
        var readers = candidates.FindAll(machine => source.FormatFor(machine) is not null);
        if (Elf.ElfFormat.MachineOf(source.Content) is not null)
        {
            // An ELF file names a processor, and the first machine of that family is the one that GNU tools build for.
            return [.. readers.Where(machine => machine.Elf is not null).DistinctBy(machine => machine.Family)];
        }

        // What is in the file counts for more than its name, since many machines use .obj.
        var byContent = readers.FindAll(machine => source.FormatFor(machine)!.Recognizes(string.Empty, source.Content));
        return byContent.Count > 0 ? byContent : readers;
    }

    private string IdWithSettings(Machine machine) => string.Join(SettingValues.Separator, [machine.FullId, .. settings]);

    private Machine? FromAnnotations()
    {
        Machine? chosen = null;
        SourceSpan firstMention = default;
        foreach (var source in sources)
        {
            if (FileHeader.Read(source.Text).Machine is not { } word)
            {
                continue;
            }

            var named = MachineCatalogue.Find(word.Text) ?? lookup.Find(word.Text, $"{word.Location}: ");
            if (chosen is null)
            {
                chosen = named;
                firstMention = word;
            }
            else if (named != chosen)
            {
                throw new UsageException(
                    $"{word.Location} says {word.Text}, but {firstMention.Location} says {firstMention.Text}; choose with -m");
            }
        }

        return chosen;
    }

    /// <summary>A description beside the source comes before every built-in machine, if it takes the program.</summary>
    private Machine? FromDescriptions()
    {
        if (lookup.Beside.Count == 0 || Inference().Among(DescribedMachines()) is not { IsAccepted: true, Machines: var machines })
        {
            return null;
        }

        return machines.Count == 1
            ? Announce(machines)
            : throw CannotTell($"It could be {Alternatives(machines)}, which are described beside it");
    }

    private Machine? FromExtension()
    {
        if (MachineCatalogue.OwnerOf(Path.GetExtension(sources[0].Name)) is not { } owner)
        {
            return null;
        }

        var others = ToolMarks.IdsIn(sources).Where(id => id != owner.Id).Select(id => lookup.Find(id));
        var marked = others.FirstOrDefault(other => other.Family == owner.Family);
        if (marked is not null)
        {
            notes.WriteLine($"asmdsl: the extension chose {owner}, but the text looks like {marked}; pass -m {marked} for that");
        }

        return owner;
    }

    private Machine FromContents()
    {
        // Building every machine would take several times as long as the rest of a short run.
        var inference = Inference();
        if (inference.LikelyBuiltIn() is { } likely && inference.Among(DescribedMachines().Concat(likely)) is { Machines.Count: > 0 } found)
        {
            RefuseFaultyDescription(found);
            return Settle(found);
        }

        var candidates = sources.Aggregate(MachineCatalogue.All.ToList(), Narrow);
        if (candidates is [var only])
        {
            return only;
        }

        var areObjects = sources.All(source => ReadersOf(source, candidates).Count > 0);
        if (areObjects && candidates.Find(machine => MachineMarks.OwnsItsObjectFiles(machine.Id)) is { } owner)
        {
            return owner;
        }

        // An extension is only a habit, so every machine gets a look at the text.
        var inferred = inference.Among(areObjects ? candidates : DescribedMachines().Concat(MachineCatalogue.All));
        RefuseFaultyDescription(inferred);
        return inferred.Machines.Count > 0 ? Settle(inferred) : throw CannotTell($"It could be {Alternatives(candidates)}");
    }

    /// <summary>A program that no machine accepts may be meant for a description beside it that has mistakes.</summary>
    private void RefuseFaultyDescription(InferredMachine inferred)
    {
        if (!inferred.IsAccepted && lookup.Beside.Find(file => file.Machine is null) is { } faulty)
        {
            throw new FaultyDescriptionException(faulty);
        }
    }

    private Machine Settle(InferredMachine inferred)
    {
        if (inferred.BehaveDifferently && purpose != Purpose.Checking)
        {
            throw CannotTell($"It could be {Alternatives(inferred.Machines)}, which do not all run it alike");
        }

        return Announce(inferred.Machines);
    }

    private IEnumerable<Machine> DescribedMachines() => lookup.Beside.Select(file => file.Machine).OfType<Machine>();

    private MachineInference Inference() => new(sources, Link) { NeedsEntry = purpose == Purpose.Running };

    /// <summary>Takes the first of some machines that suit the text, and says so.</summary>
    private Machine Announce(IReadOnlyList<Machine> machines)
    {
        var chosen = machines[0];
        List<Machine> others = [.. machines.Skip(1)];
        var rest = others.Count > 0 ? $"; it could also be {Alternatives(others)}, so pass -m ID if that matters" : string.Empty;
        notes.WriteLine($"asmdsl: chose {chosen.Id} from the text{rest}");
        HasInferred = true;
        return chosen;
    }

    private LinkedProgram Link(Machine machine, DiagnosticBag diagnostics)
    {
        // Settings may be what makes the program acceptable, but a machine that lacks them is still tried.
        var configured = machine.Settings.Count > 0 ? MachineCatalogue.Find(IdWithSettings(machine)) ?? machine : machine;
        return new ProgramFiles(configured, sources, LoadAddress: null, Arguments: []) { IsUntrusted = isUntrusted }.Link(diagnostics);
    }

    private UsageException CannotTell(string choices) =>
        new($"cannot tell which machine '{sources[0].Name}' is for; pass -m ID, or write @machine ID in a comment. {choices}");
}
