namespace AsmDsl.Sources;

/// <summary>Reads whole files, with a bound on their size and one kind of exception, whose message is fit for users.</summary>
internal static class DiskFile
{
    public static byte[] Read(string path)
    {
        try
        {
            using var file = new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite | FileShare.Delete, bufferSize: 0);
            return ReadAll(file) ?? throw new IOException($"it is larger than {Limits.FileBytes >> 20} MiB; split it");
        }
        catch (Exception failure) when (failure is FileNotFoundException or DirectoryNotFoundException)
        {
            throw new FileNotFoundException($"cannot read '{path}': there is no such file", path, failure);
        }
        catch (Exception failure) when (IsFileProblem(failure))
        {
            throw new IOException($"cannot read '{path}': {Reason(path, failure)}", failure);
        }
    }

    /// <summary>Whether a file has content and an end. Pipes and devices have no length, and reading one might never finish.</summary>
    public static bool IsOrdinary(string path) => Resolve(path) is { Length: > 0 };

    /// <summary>The file that a path leads to, after any links, or null if there is none.</summary>
    public static FileInfo? Resolve(string path)
    {
        try
        {
            var link = new FileInfo(path);
            var file = link.LinkTarget is null ? link : link.ResolveLinkTarget(returnFinalTarget: true) as FileInfo;
            return file is { Exists: true } ? file : null;
        }
        catch (Exception failure) when (IsFileProblem(failure))
        {
            return null;
        }
    }

    /// <summary>Why a file could not be used, without the path that the system's own messages repeat.</summary>
    public static string Reason(string path, Exception failure) => failure switch
    {
        _ when Directory.Exists(path) => "it is a folder",
        DirectoryNotFoundException => "there is no such folder",
        UnauthorizedAccessException => "permission is denied",
        ArgumentException => "that is not a file name",
        _ => failure.Message.Split(" : '")[0],
    };

    private static bool IsFileProblem(Exception failure) =>
        failure is IOException or UnauthorizedAccessException or (ArgumentException and not ArgumentNullException);

    /// <summary>The content of a file, or null if it is too large.</summary>
    private static byte[]? ReadAll(FileStream file)
    {
        if (!file.CanSeek || file.Length == 0)
        {
            return ReadToEnd(file);
        }

        if (file.Length > Limits.FileBytes)
        {
            return null;
        }

        var content = GC.AllocateUninitializedArray<byte>((int)file.Length);
        file.ReadExactly(content);
        return content;
    }

    private static byte[]? ReadToEnd(FileStream file)
    {
        // A pipe or a device has no length, and may have no end.
        using var copy = new MemoryStream();
        var buffer = new byte[1 << 16];
        while (file.Read(buffer) is > 0 and var count)
        {
            if (copy.Length + count > Limits.FileBytes)
            {
                return null;
            }

            copy.Write(buffer, 0, count);
        }

        return copy.ToArray();
    }
}
