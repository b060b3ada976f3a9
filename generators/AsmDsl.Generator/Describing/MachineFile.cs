using System.Runtime.CompilerServices;
using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Assembling;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.Machines;

namespace AsmDsl.Generator.Describing;

/// <summary>One version of a <c>.machine</c> file, which is read once for the generator and all the analyzers.</summary>
internal sealed class MachineFile
{
    private static readonly ConditionalWeakTable<SourceFile, MachineFile> Known = new();

    private MachineFile(SourceFile source)
    {
        // Images and generated code hold the name, and must not depend on where the project is.
        var name = FilePaths.Name(source.FullPath);
        var diagnostics = new DiagnosticBag();
        Machine = UserMachines.Read(name, source.Text.Text, diagnostics);
        Findings = [.. diagnostics.Sorted().Select(ToFinding)];
        Id = DescriptionReader.FindId(source.Text) is { } id
            ? new Written(id.Text, source.Locate(id.Location))
            : new Written(FilePaths.Stem(name), source.Start);

        Finding ToFinding(AssemblyDiagnostic found) => new(found.Rule, source.Locate(found.Location), LostCharacters.MessageOf(found));
    }

    /// <summary>Null if the file has errors.</summary>
    public DescribedMachine? Machine { get; }

    /// <summary>The machine's id, and its place. In a file with errors, it is what the id seems meant to be.</summary>
    public Written Id { get; }

    public IReadOnlyList<Finding> Findings { get; }

    public static MachineFile Of(SourceFile source) => Known.GetValue(source, key => new MachineFile(key));
}
