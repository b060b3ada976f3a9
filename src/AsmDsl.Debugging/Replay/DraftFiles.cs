namespace AsmDsl.Debugging;

/// <summary>
/// Gives a program copies of its files, so that going back can undo what it wrote. The store changes only on <see cref="Save"/>.
/// </summary>
internal sealed class DraftFiles(IFileStore store)
{
    // Each file is read once, so every replay starts from the same contents. Null stands for a file that did not exist.
    private readonly Dictionary<string, byte[]?> originals = [];

    /// <summary>Opens a file that the machine has no copy of yet.</summary>
    public Stream? Open(Simulator simulator, string name, FileMode mode, FileAccess access)
    {
        if (!originals.TryGetValue(name, out var content))
        {
            if (!store.TryRead(name, out content))
            {
                return null;
            }

            originals[name] = content;
        }

        var exists = content is not null;
        var isRefused = exists ? mode == FileMode.CreateNew : mode is FileMode.Open or FileMode.Truncate;
        if (isRefused)
        {
            return null;
        }

        // The copy exists from here on, even if it is empty, so CreateNew would fail on it.
        simulator.Files.WriteAllBytes(name, content);
        return simulator.Processor.Host.Open(name, mode == FileMode.CreateNew ? FileMode.Create : mode, access);
    }

    /// <summary>Writes the files that a machine has made or changed to the store.</summary>
    public void Save(Simulator simulator)
    {
        foreach (var name in simulator.Files.Names)
        {
            var content = simulator.Files.ReadAllBytes(name);
            var isUnchanged = originals[name] is { } original && original.AsSpan().SequenceEqual(content);
            if (!isUnchanged)
            {
                store.Write(name, content);
            }
        }
    }
}
