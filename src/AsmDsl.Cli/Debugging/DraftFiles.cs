using AsmDsl.Cli.Running;
using AsmDsl.Sources;

namespace AsmDsl.Cli.Debugging;

/// <summary>Gives a program copies of the files in its folder, so that going back can undo what it wrote. The disk changes only on <see cref="Save"/>.</summary>
internal sealed class DraftFiles(ProgramFolder folder)
{
    private readonly Dictionary<string, byte[]?> originals = [];

    /// <summary>Opens a file that the machine has no copy of yet.</summary>
    public Stream? Open(Simulator simulator, string name, FileMode mode, FileAccess access)
    {
        if (!originals.TryGetValue(name, out var content))
        {
            try
            {
                if (folder.Locate(name) is not { } path || Directory.Exists(path) || !Directory.Exists(Path.GetDirectoryName(path)))
                {
                    return null;
                }

                originals[name] = content = File.Exists(path) ? DiskFile.Read(path) : null;
            }
            catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
            {
                return null;
            }
        }

        if (content is null ? mode is FileMode.Open or FileMode.Truncate : mode == FileMode.CreateNew)
        {
            return null;
        }

        simulator.Files.WriteAllBytes(name, content);
        return simulator.Processor.Host.Open(name, mode == FileMode.CreateNew ? FileMode.Create : mode, access);
    }

    /// <summary>Writes the files that a machine has changed to the folder.</summary>
    public void Save(Simulator simulator)
    {
        foreach (var name in simulator.Files.Names)
        {
            var content = simulator.Files.ReadAllBytes(name);
            if (originals[name]?.AsSpan().SequenceEqual(content) != true)
            {
                using var file = folder.Open(name, FileMode.Create, FileAccess.Write)
                    ?? throw new IOException($"cannot write the program's file '{DiagnosticPrinter.Printable(name)}'");
                file.Write(content);
            }
        }
    }
}
