using System.Globalization;
using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Sources;

namespace AsmDsl;

/// <summary>Assembles text at run time. Mistakes in the source come back as diagnostics, never as exceptions.</summary>
public static partial class Assembler
{
    /// <summary>The id of every machine, such as <c>sparc</c>.</summary>
    public static IReadOnlyList<string> MachineIds { get; } = [.. MachineCatalogue.Ids];

    /// <summary>Assembles, links and analyses one text, which diagnostics call <c>source</c>.</summary>
    /// <param name="machine">One of <see cref="MachineIds"/>.</param>
    /// <param name="source">The program.</param>
    /// <exception cref="ArgumentException">There is no such machine.</exception>
    public static AssemblyResult Assemble(string machine, string source) =>
        Assemble(machine, AssemblySource.FromText("source", source));

    /// <summary>Assembles sources apart, links them with any object files among them, and analyses the program.</summary>
    /// <param name="machine">One of <see cref="MachineIds"/>.</param>
    /// <param name="sources">The parts of the program.</param>
    /// <exception cref="ArgumentException">There is no such machine.</exception>
    public static AssemblyResult Assemble(string machine, params IEnumerable<AssemblySource> sources) =>
        Assemble(machine, sources, new AssemblerOptions());

    /// <summary>Assembles sources apart, links them with any object files among them, and analyses the program.</summary>
    /// <param name="machine">One of <see cref="MachineIds"/>.</param>
    /// <param name="sources">The parts of the program.</param>
    /// <param name="options">What the sources may include, and where the program goes.</param>
    /// <param name="cancellationToken">Stops the work early.</param>
    /// <exception cref="ArgumentException">There is no such machine.</exception>
    public static AssemblyResult Assemble(
        string machine,
        IEnumerable<AssemblySource> sources,
        AssemblerOptions options,
        CancellationToken cancellationToken = default) => Assemble(Find(machine), sources, options, cancellationToken);

    /// <summary>Reads source and object files from disk, and assembles them as one program. They may include other files on disk.</summary>
    /// <param name="machine">One of <see cref="MachineIds"/>.</param>
    /// <param name="paths">The files.</param>
    /// <exception cref="ArgumentException">There is no such machine.</exception>
    /// <exception cref="IOException">One of the files cannot be read.</exception>
    public static AssemblyResult AssembleFiles(string machine, params IEnumerable<string> paths) =>
        Assemble(machine, paths.Select(AssemblySource.FromFile));

    /// <summary>
    /// Assembles one source into its machine's object file, as <c>asmdsl build</c> does. External names may wait for a later link.
    /// </summary>
    /// <param name="machine">One of <see cref="MachineIds"/>.</param>
    /// <param name="source">The module.</param>
    /// <param name="options">What the source may include, and where the program goes.</param>
    /// <exception cref="ArgumentException">There is no such machine.</exception>
    /// <exception cref="AssemblyException">The source has errors, or the format cannot hold it.</exception>
    /// <exception cref="NotSupportedException">The machine has no object files.</exception>
    public static byte[] AssembleObject(string machine, AssemblySource source, AssemblerOptions? options = null)
    {
        ArgumentNullException.ThrowIfNull(source);
        options ??= new AssemblerOptions();
        var target = Find(machine);
        var formats = ElfFormat.WithOwn(target);
        var isRelocatable = formats is [{ IsRelocatable: true }, ..];
        var diagnostics = new DiagnosticBag();
        var linking = new LinkOptions(options.LoadAddress, isRelocatable);
        var program = Link(target, [source], options.Includes, linking, diagnostics, options.Untrusted);
        return new AssemblyResult(program, diagnostics).Write(formats);
    }

    internal static AssemblyResult Assemble(
        Machine machine, IEnumerable<AssemblySource> sources, AssemblerOptions options, CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(sources);
        ArgumentNullException.ThrowIfNull(options);
        var diagnostics = new DiagnosticBag();
        var linking = new LinkOptions(options.LoadAddress);
        var program = Link(machine, sources, options.Includes, linking, diagnostics, options.Untrusted, cancellation);
        ProgramAnalyzer.Analyze(program, diagnostics, cancellation);
        return new AssemblyResult(program, diagnostics);
    }

    internal static LinkedProgram Link(
        Machine machine,
        IEnumerable<AssemblySource> sources,
        IReadOnlyList<AssemblySource> includes,
        LinkOptions options,
        DiagnosticBag diagnostics,
        bool isUntrusted = false,
        CancellationToken cancellation = default)
    {
        var modules = new List<Assembling.ObjectModule>();
        List<AssemblySource> parts = [.. sources];
        var confinement = isUntrusted ? new Confinement(parts) : null;
        foreach (var source in parts)
        {
            if (confinement?.Admits(source, diagnostics) != false)
            {
                var resolver = new IncludeResolver(includes, source.IsOnDisk, confinement);
                modules.AddRange(source.Load(machine, diagnostics, resolver, cancellation));
            }
        }

        confinement?.ExplainRefusals(diagnostics);
        if (SourceDate() is { } time)
        {
            options = options with { Timestamp = time };
        }

        return Linker.Link(machine, modules, diagnostics, options, cancellation);
    }

    private static Machine Find(string machine)
    {
        ArgumentNullException.ThrowIfNull(machine);
        return MachineCatalogue.Find(machine) ?? throw new ArgumentException(MachineCatalogue.DescribeUnknown(machine), nameof(machine));
    }

    /// <summary>The time that SOURCE_DATE_EPOCH gives, as tools for reproducible builds set it.</summary>
    private static DateTimeOffset? SourceDate()
    {
        var text = Environment.GetEnvironmentVariable("SOURCE_DATE_EPOCH");
        var isTime = long.TryParse(text, NumberStyles.None, CultureInfo.InvariantCulture, out var seconds)
            && seconds <= DateTimeOffset.MaxValue.ToUnixTimeSeconds();
        return isTime ? DateTimeOffset.FromUnixTimeSeconds(seconds) : null;
    }
}
