using System.Runtime.CompilerServices;
using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Machines;

namespace AsmDsl.Sources;

/// <summary>One version of a <c>.machine</c> file. It is read into a machine only when that is asked for, and only once.</summary>
internal sealed class DescriptionFile
{
    private static readonly ConditionalWeakTable<AssemblySource, DescriptionFile> Known = [];

    private readonly DiagnosticBag mistakes = new();
    private readonly Lazy<DescribedMachine?> machine;

    private DescriptionFile(AssemblySource source)
    {
        Source = source;
        Id = DescriptionReader.FindId(source.Text)?.Text ?? Path.GetFileNameWithoutExtension(source.Name);
        machine = new Lazy<DescribedMachine?>(() => MachineCatalogue.Describe(source.Text, mistakes));
    }

    public AssemblySource Source { get; }

    /// <summary>The machine's id. In a file with mistakes, it is what the id seems meant to be.</summary>
    public string Id { get; }

    /// <summary>Null if the file has mistakes.</summary>
    public DescribedMachine? Machine => machine.Value;

    public DiagnosticBag Mistakes
    {
        get
        {
            _ = machine.Value;
            return mistakes;
        }
    }

    public static DescriptionFile Of(AssemblySource source) => Known.GetValue(source, key => new DescriptionFile(key));
}
