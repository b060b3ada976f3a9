using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Declarations;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.MachineGenerator;
using AsmDsl.Machines;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Describing;

/// <summary>What a project's <c>.machine</c> files come to.</summary>
/// <param name="Own">The machines whose classes are generated in this project.</param>
/// <param name="Scope">All that its programs may be for.</param>
/// <param name="Findings">The mistakes in the files, and the clashes between them.</param>
internal sealed record ProjectMachines(EquatableArray<DescribedMachine> Own, MachineScope Scope, EquatableArray<Finding> Findings)
{
    /// <param name="descriptions">The project's <c>.machine</c> files.</param>
    /// <param name="compilation">Only its references matter, so it may have the generator's output or not.</param>
    public static ProjectMachines Read(IEnumerable<SourceFile> descriptions, Compilation compilation)
    {
        var referenced = DescribedLibrary.MachinesReferencedBy(compilation.Assembly).ToList();
        var owners = referenced.ConvertAll(machine => (Machine: machine, Where: $"{machine.Source.Path} in a referenced project"));
        var own = new List<DescribedMachine>();
        var brokenIds = new List<string>();
        var findings = new List<Finding>();
        foreach (var source in descriptions.GroupBy(file => file.FullPath, (_, repeats) => repeats.First()))
        {
            var file = MachineFile.Of(source);
            findings.AddRange(file.Findings);
            if (file.Machine is not { } machine)
            {
                brokenIds.Add(file.Id.Text);
                continue;
            }

            // A test project may well list the file of the library that it tests, whose classes then serve both.
            if (referenced.Exists(other => other.Source.Text == machine.Source.Text))
            {
                continue;
            }

            if ((ClashWithOthers(machine, owners) ?? ClashWithLibrary(machine, compilation)) is { } clash)
            {
                findings.Add(new Finding(Rules.UnknownMachine, file.Id.Location, $"{clash}; give this machine another id"));
                brokenIds.Add(machine.Id);
                continue;
            }

            own.Add(machine);
            owners.Add((machine, source.Path));
        }

        return new ProjectMachines([.. own], new MachineScope([.. own, .. referenced], [.. brokenIds]), [.. findings]);
    }

    private static string NameOf(Machine machine) => Family.NameOf(machine.Family);

    // Letter case counts for C#, but not for the names of generated files.
    private static string? ClashWithOthers(DescribedMachine machine, List<(DescribedMachine Machine, string Where)> owners)
    {
        var (other, where) = owners.Find(owner => NameOf(owner.Machine).Equals(NameOf(machine), StringComparison.OrdinalIgnoreCase));
        if (other is null)
        {
            return null;
        }

        return other.Id == machine.Id
            ? $"{where} already describes a machine '{machine.Id}'"
            : $"'{machine.Id}' gives the C# name {NameOf(machine)}, and '{other.Id}' of {where} gives {NameOf(other)}";
    }

    private static string? ClashWithLibrary(DescribedMachine machine, Compilation compilation)
    {
        if (MachineCatalogue.Ids.Contains(machine.Id))
        {
            return $"'{machine.Id}' is the id of a built-in machine";
        }

        var family = NameOf(machine);
        var space = $"{KnownAttributes.Namespace}.{family}";
        var builders = typeof(ProgramBuilder).Assembly;
        if (builders.GetType($"{space}.{family}Builder") is not null || builders.GetType($"{space}Builder") is not null)
        {
            return $"'{machine.Id}' would have a {family}Builder, and AsmDsl has one already";
        }

        var isType = compilation.GetTypesByMetadataName(space).Any(type => type.DeclaredAccessibility == Accessibility.Public);
        return isType ? $"'{machine.Id}' would have its classes in the namespace {space}, and AsmDsl has a type of that name" : null;
    }
}
