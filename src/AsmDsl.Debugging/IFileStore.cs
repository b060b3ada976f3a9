namespace AsmDsl.Debugging;

/// <summary>The lasting home of the files that a debugged program may open.</summary>
internal interface IFileStore
{
    /// <summary>Whether the program may have a file of this name. The content is null if there is none yet.</summary>
    bool TryRead(string name, out byte[]? content);

    /// <exception cref="IOException">The file cannot be written.</exception>
    void Write(string name, byte[] content);
}
