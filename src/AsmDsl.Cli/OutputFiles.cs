using AsmDsl.Sources;

namespace AsmDsl.Cli;

/// <summary>
/// The files that a command writes. Each is written beside its place, and none takes its place until all have been written.
/// </summary>
internal sealed class OutputFiles(IEnumerable<string> inputs, Channel standardOutput) : IDisposable
{
    private const UnixFileMode Executable = UnixFileMode.UserExecute | UnixFileMode.GroupExecute | UnixFileMode.OtherExecute;

    private readonly HashSet<string> taken = [.. inputs.Select(Resolve)];
    private readonly List<(string Path, string Temporary, string Target)> staged = [];

    /// <summary>Prepares a file. The path <c>-</c> means standard output.</summary>
    public void Add(string path, byte[] content, bool isProgram = false)
    {
        if (path is "-" or "/dev/stdout")
        {
            standardOutput.Stream.Write(content);
            return;
        }

        Guard(path, () =>
        {
            if (!TryWriteDevice(path, content))
            {
                Stage(path, content, isProgram);
            }
        });
    }

    public void Commit() => staged.ForEach(file => Guard(file.Path, () => File.Move(file.Temporary, file.Target, overwrite: true)));

    public void Dispose() => staged.ForEach(file => File.Delete(file.Temporary));

    /// <summary>The full path of a file, after any links.</summary>
    private static string Resolve(string path) => new FileInfo(path) is { LinkTarget: not null } link
        ? link.ResolveLinkTarget(returnFinalTarget: true)!.FullName
        : Path.GetFullPath(path);

    private static void Guard(string path, Action write)
    {
        try
        {
            write();
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            throw new UsageException($"cannot write '{path}': {DiskFile.Reason(path, failure)}");
        }
    }

    /// <summary>
    /// Writes straight to a pipe or device, which a rename would destroy. Opening also finds out a folder or a read-only file.
    /// </summary>
    private static bool TryWriteDevice(string path, byte[] content)
    {
        if (!Path.Exists(path))
        {
            return false;
        }

        using var file = new FileStream(path, FileMode.Open, FileAccess.Write, FileShare.ReadWrite, bufferSize: 0);
        var isDevice = !file.CanSeek || (file.Length == 0 && Path.GetDirectoryName(Resolve(path)) == "/dev");
        if (isDevice)
        {
            file.Write(content);
        }

        return isDevice;
    }

    private void Stage(string path, byte[] content, bool isProgram)
    {
        var target = Resolve(path);
        if (!taken.Add(target))
        {
            throw new UsageException($"'{path}' is already an input or output of this command; choose another name");
        }

        var temporary = Path.Combine(Path.GetDirectoryName(target)!, $".asmdsl-{Path.GetRandomFileName()}");
        using var file = new FileStream(temporary, FileMode.CreateNew, FileAccess.Write, FileShare.None, bufferSize: 0);
        staged.Add((path, temporary, target));
        file.Write(content);
        var replacesFile = File.Exists(target);
        if (!OperatingSystem.IsWindows() && (isProgram || replacesFile))
        {
            var mode = File.GetUnixFileMode(replacesFile ? target : temporary);
            if (isProgram)
            {
                // Whoever may read a program may run it. Each permission to execute is two bits below that to read.
                mode |= (UnixFileMode)((int)mode >> 2) & Executable;
            }

            File.SetUnixFileMode(file.SafeFileHandle, mode);
        }
    }
}
