namespace AsmDsl;

/// <summary>Choices for <see cref="Assembler"/>.</summary>
public sealed class AssemblerOptions
{
    /// <summary>What the sources may include, by name. A source from <see cref="AssemblySource.FromFile"/> may include files on disk too.</summary>
    public IReadOnlyList<AssemblySource> Includes { get; init; } = [];

    /// <summary>Where code that names no address of its own goes. By default, wherever the machine's own tools put it.</summary>
    public long? LoadAddress { get; init; }
}
