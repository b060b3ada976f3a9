using AsmDsl.Annotations;
using AsmDsl.Execution;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>Decides which machine some files are for. It never guesses.</summary>
internal static class MachineChooser
{
    public static Machine Choose(string? id, IReadOnlyList<AssemblySource> sources)
    {
        if (id is not null)
        {
            return MachineCatalogue.Find(id) ?? throw new UsageException(MachineCatalogue.DescribeUnknown(id));
        }

        return FromAnnotations(sources) ?? MachineCatalogue.OwnerOf(Path.GetExtension(sources[0].Name)) ?? FromKindsOfFile(sources);
    }

    /// <summary>The machine with more settings, which win over those that it has.</summary>
    public static Machine WithSettings(Machine machine, string[] assignments)
    {
        var id = string.Join(SettingValues.Separator, [machine.FullId, .. assignments]);
        return MachineCatalogue.Find(id) ?? throw new UsageException(MachineCatalogue.DescribeUnknown(id));
    }

    private static Machine? FromAnnotations(IReadOnlyList<AssemblySource> sources)
    {
        Machine? chosen = null;
        SourceSpan firstMention = default;
        foreach (var source in sources)
        {
            if (FileHeader.Read(source.Text).Machine is not { } word)
            {
                continue;
            }

            var named = MachineCatalogue.Find(word.Text)
                ?? throw new UsageException($"{word.Location}: {MachineCatalogue.DescribeUnknown(word.Text)}");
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

    private static Machine FromKindsOfFile(IReadOnlyList<AssemblySource> sources)
    {
        var candidates = MachineCatalogue.All.ToList();
        foreach (var source in sources)
        {
            candidates = Narrow(candidates, source);
        }

        if (candidates is [var only])
        {
            return only;
        }

        throw new UsageException(
            $"cannot tell which machine '{sources[0].Name}' is for; pass -m ID, or write @machine ID in a comment. "
            + $"It could be {string.Join(", ", candidates.Select(machine => machine.Id))}");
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
}
