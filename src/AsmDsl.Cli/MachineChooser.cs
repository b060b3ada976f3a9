using AsmDsl.Annotations;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>Decides which machine some files are for. It never guesses.</summary>
internal static class MachineChooser
{
    public static Machine Choose(string? id, IReadOnlyList<AssemblySource> sources) =>
        id is null
            ? FromAnnotations(sources) ?? MachineCatalogue.OwnerOf(Path.GetExtension(sources[0].Name)) ?? FromKindsOfFile(sources)
            : MachineCatalogue.Find(id) ?? throw new UsageException(MachineCatalogue.DescribeUnknown(id));

    private static Machine? FromAnnotations(IReadOnlyList<AssemblySource> sources)
    {
        (Machine? Machine, SourceSpan Span) first = default;
        foreach (var source in sources)
        {
            if (FileHeader.Read(source.Text).Machine is not { } word)
            {
                continue;
            }

            var named = MachineCatalogue.Find(word.Text) ?? throw new UsageException($"{word.Location}: {MachineCatalogue.DescribeUnknown(word.Text)}");
            first = first.Machine is null ? (named, word) : first;
            if (named != first.Machine)
            {
                throw new UsageException($"{word.Location} says {named.Id}, but {first.Span.Location} says {first.Span.Text}; choose with -m");
            }
        }

        return first.Machine;
    }

    private static Machine FromKindsOfFile(IReadOnlyList<AssemblySource> sources)
    {
        var candidates = MachineCatalogue.All.ToList();
        foreach (var source in sources)
        {
            var extension = Path.GetExtension(source.Name);
            var readers = ReadersOf(source, candidates);
            var users = readers.Count > 0
                ? readers
                : candidates.FindAll(machine => MachineCatalogue.ExtensionsOf(machine).Contains(extension, StringComparer.OrdinalIgnoreCase));

            // Source for any machine may be called .asm.
            candidates = users.Count == 0 || (readers.Count == 0 && extension.Equals(".asm", StringComparison.OrdinalIgnoreCase)) ? candidates : users;
        }

        return candidates is [var only]
            ? only
            : throw new UsageException(
                $"cannot tell which machine '{sources[0].Name}' is for; pass -m ID, or write @machine ID in a comment. "
                + $"It could be {string.Join(", ", candidates.Select(machine => machine.Id))}");
    }

    /// <summary>The machines that would read a file as an object file. What is in it counts for more than its name, since many use .obj.</summary>
    private static List<Machine> ReadersOf(AssemblySource source, List<Machine> candidates)
    {
        var readers = candidates.FindAll(machine => source.FormatFor(machine) is not null);
        if (Elf.ElfFormat.MachineOf(source.Content) is not null)
        {
            // An ELF file names a processor, and the first machine of that family is the one that GNU tools build for.
            return [.. readers.Where(machine => machine.Elf is not null).DistinctBy(machine => machine.Family)];
        }

        return readers.FindAll(machine => source.FormatFor(machine)!.Recognizes(string.Empty, source.Content)) is { Count: > 0 } byContent ? byContent : readers;
    }
}
