namespace AsmDsl;

/// <summary>Choices for <see cref="Assembler"/>.</summary>
public sealed class AssemblerOptions
{
    /// <summary>
    /// What the sources may include, by name. A source from <see cref="AssemblySource.FromFile"/> may include files on disk too.
    /// </summary>
    public IReadOnlyList<AssemblySource> Includes { get; init; } = [];

    /// <summary>
    /// Whether the sources are a stranger's. If so, the only files on disk that they can include are those in the folders of the sources
    /// and below, whatever <c>..</c> or a link leads to.
    /// </summary>
    public bool Untrusted { get; init; }

    /// <summary>Where code that names no address of its own goes. By default, wherever the machine's own tools put it.</summary>
    public long? LoadAddress { get; init; }
}
