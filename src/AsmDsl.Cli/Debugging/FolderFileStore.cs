using AsmDsl.Cli.Running;
using AsmDsl.Debugging;
using AsmDsl.Sources;

namespace AsmDsl.Cli.Debugging;

/// <summary>Gives the debugger the files in a program's folder, within the same limits as a run.</summary>
internal sealed class FolderFileStore(ProgramFolder folder) : IFileStore
{
    public bool TryRead(string name, out byte[]? content)
    {
        content = null;
        try
        {
            if (folder.Locate(name) is not { } path || !CanBeFile(path))
            {
                return false;
            }

            content = File.Exists(path) ? DiskFile.Read(path) : null;
            return true;
        }
        catch (Exception failure) when (failure is IOException or UnauthorizedAccessException or ArgumentException)
        {
            return false;
        }
    }

    public void Write(string name, byte[] content)
    {
        using var file = folder.Open(name, FileMode.Create, FileAccess.Write)
            ?? throw new IOException($"cannot write the program's file '{DiagnosticPrinter.Printable(name)}'");
        file.Write(content);
    }

    private static bool CanBeFile(string path) => !Directory.Exists(path) && Directory.Exists(Path.GetDirectoryName(path));
}
