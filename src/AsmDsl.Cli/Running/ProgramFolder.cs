using AsmDsl.Execution;
using AsmDsl.Sources;
using AsmDsl.Text;

namespace AsmDsl.Cli.Running;

/// <summary>The files and devices of a running program: those in one folder and below it, and no others.</summary>
/// <param name="folder">The folder, or null if the program may have no files at all.</param>
/// <param name="byteLimit">The bytes that may be written in all; zero for no limit.</param>
/// <param name="note">Tells the user of a refusal.</param>
internal sealed class ProgramFolder(string? folder, long byteLimit, Action<string> note) : IDisposable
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
            // A file that the program has closed can be neither read nor written.
            open.RemoveAll(file => !file.CanRead && !file.CanWrite);
            if (Locate(name) is not { } path)
            {
                return null;
            }

            var writes = access != FileAccess.Read;
            var isOneTooManyWritten = writes && !written.Contains(path) && written.Count >= MostFiles;
            if (open.Count >= MostFiles || isOneTooManyWritten)
            {
                ReportRefusal($"the program may open or write at most {MostFiles} files");
                return null;
            }

            if (writes)
            {
                written.Add(path);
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
        var shownName = DiagnosticPrinter.Printable(name);
        if (folder is null)
        {
            ReportRefusal($"an untrusted program may not open '{shownName}', or any file; give it a folder with --files");
            return null;
        }

        var path = Path.GetFullPath(name, Path.GetFullPath(folder));
        if (new ConfinedFolder(folder).Contains(path))
        {
            return path;
        }

        ReportRefusal($"the program may not open '{shownName}', which is outside its folder; choose that with --files");
        return null;
    }

    public void Flush() => open.FindAll(file => file.CanWrite).ForEach(file => file.Flush());

    public void Dispose() => open.ForEach(file => file.Dispose());

    /// <summary>Tells the user of the first refusal only, since a program may try again and again.</summary>
    private void ReportRefusal(string reason)
    {
        if (!hasRefused)
        {
            note($"asmdsl: {reason}");
            hasRefused = true;
        }
    }

    private void Count(long bytes)
    {
        bytesWritten += bytes;
        if (byteLimit != 0 && bytesWritten > byteLimit)
        {
            var message = $"the program has written more than its limit of {Numerals.Decimal(byteLimit)} bytes to files";
            throw new MachineFault(FaultKind.OutputLimit, message);
        }
    }

    // A class derived from FileStream gets its writes of spans through the overload for arrays.
    private sealed class MeteredFile(ProgramFolder owner, string path, FileMode mode, FileAccess access)
        : FileStream(path, mode, access, FileShare.ReadWrite)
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
