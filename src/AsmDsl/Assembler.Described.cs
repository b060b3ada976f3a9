using System.Runtime.CompilerServices;

namespace AsmDsl;

// For machines that a .machine file describes. The low priority keeps a call that passes null for an id from being ambiguous.
public static partial class Assembler
{
    /// <summary>Assembles, links and analyses one text for a described machine. Diagnostics call the text <c>source</c>.</summary>
    /// <param name="machine">The machine.</param>
    /// <param name="source">The program.</param>
    [OverloadResolutionPriority(-1)]
    public static AssemblyResult Assemble(MachineDescription machine, string source) =>
        Assemble(machine, AssemblySource.FromText("source", source));

    /// <summary>Assembles sources apart for a described machine, links them, and analyses the program.</summary>
    /// <param name="machine">The machine.</param>
    /// <param name="sources">The parts of the program.</param>
    [OverloadResolutionPriority(-1)]
    public static AssemblyResult Assemble(MachineDescription machine, params IEnumerable<AssemblySource> sources) =>
        Assemble(machine, sources, new AssemblerOptions());

    /// <summary>Assembles sources apart for a described machine, links them, and analyses the program.</summary>
    /// <param name="machine">The machine.</param>
    /// <param name="sources">The parts of the program.</param>
    /// <param name="options">What the sources may include, and where the program goes.</param>
    /// <param name="cancellationToken">Stops the work early.</param>
    [OverloadResolutionPriority(-1)]
    public static AssemblyResult Assemble(
        MachineDescription machine,
        IEnumerable<AssemblySource> sources,
        AssemblerOptions options,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(machine);
        return Assemble(machine.Machine, sources, options, cancellationToken);
    }

    /// <summary>Reads files from disk, and assembles them as one program for a described machine. They may include other files.</summary>
    /// <param name="machine">The machine.</param>
    /// <param name="paths">The files.</param>
    /// <exception cref="IOException">One of the files cannot be read.</exception>
    [OverloadResolutionPriority(-1)]
    public static AssemblyResult AssembleFiles(MachineDescription machine, params IEnumerable<string> paths) =>
        Assemble(machine, paths.Select(AssemblySource.FromFile));
}
