using AsmDsl.Execution;
using AsmDsl.Text;

namespace AsmDsl.Cli.Running;

/// <summary>The files and devices of a running program: those in one folder and below it, and no others.</summary>
/// <param name="folder">The folder.</param>
/// <param name="byteLimit">The bytes that may be written in all; zero for no limit.</param>
/// <param name="note">Tells the user of a refusal.</param>
internal sealed class ProgramFolder(string folder, long byteLimit, Action<string> note) : IDisposable
{
    private const int MostFiles = 1000;

    private readonly List<FileStream> open = [];
    private readonly HashSet<string> written = [];
    private long bytesWritten;
    private bool hasRefused;

    public Stream? Open(string name, FileMode mode, FileAccess access)
    {
        try
        {
            open.RemoveAll(file => !file.CanRead && !file.CanWrite);
            if (Locate(name) is not { } path)
            {
                return null;
            }

            if (open.Count >= MostFiles || (access != FileAccess.Read && written.Add(path) && written.Count > MostFiles && written.Remove(path)))
            {
                return Refuse($"the program may open or write at most {MostFiles} files");
            }

            // It may have the file open already, for writing.
            Flush();
            open.Add(new MeteredFile(this, path, mode, access));
            return open[^1];
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return null;
        }
    }

    /// <summary>The full path of a file, or null if the program may not have it.</summary>
    public string? Locate(string name)
    {
        var path = Path.GetFullPath(name, Path.GetFullPath(folder));
        if (IsInside(path))
        {
            return path;
        }

        Refuse($"the program may not open '{DiagnosticPrinter.Printable(name)}', which is outside its folder; choose that with --files");
        return null;
    }

    public void Flush() => open.FindAll(file => file.CanWrite).ForEach(file => file.Flush());

    public void Dispose() => open.ForEach(file => file.Dispose());

    /// <summary>Whether a full path is below the folder, and no link on the way to it leads out.</summary>
    private bool IsInside(string path, int linksFollowed = 0)
    {
        var root = Path.TrimEndingDirectorySeparator(Path.GetFullPath(folder));
        for (var step = Path.TrimEndingDirectorySeparator(path); step != root; step = Path.GetDirectoryName(step))
        {
            if (step is null || (new FileInfo(step).LinkTarget is { } target
                && (linksFollowed > 8 || target.Contains("..") || !IsInside(Path.GetFullPath(target, Path.GetDirectoryName(step)!), linksFollowed + 1))))
            {
                return false;
            }
        }

        return true;
    }

    private Stream? Refuse(string reason)
    {
        if (!hasRefused)
        {
            note($"asmdsl: {reason}");
        }

        hasRefused = true;
        return null;
    }

    private void Count(long bytes)
    {
        if (byteLimit != 0 && (bytesWritten += bytes) > byteLimit)
        {
            throw new MachineFault(FaultKind.OutputLimit, $"the program has written more than its limit of {Numerals.Decimal(byteLimit)} bytes to files");
        }
    }

    // A class derived from FileStream gets its writes of spans through the overload for arrays.
    private sealed class MeteredFile(ProgramFolder owner, string path, FileMode mode, FileAccess access) : FileStream(path, mode, access, FileShare.ReadWrite)
    {
        public override void WriteByte(byte value)
        {
            owner.Count(1);
            base.WriteByte(value);
        }

        public override void Write(byte[] buffer, int offset, int count)
        {
            owner.Count(count);
            base.Write(buffer, offset, count);
        }
    }
}
