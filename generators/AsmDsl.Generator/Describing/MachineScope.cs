using AsmDsl.Describing;
using AsmDsl.Diagnostics;
using AsmDsl.Execution;
using AsmDsl.Generator.Inputs;
using AsmDsl.Generator.Reporting;
using AsmDsl.Machines;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Describing;

/// <summary>The machines whose ids a project may use: the built-in ones, its own, and those of the projects that it references.</summary>
/// <param name="Described">Those that are not built in.</param>
/// <param name="BrokenIds">The ids of descriptions that have errors, which are reported there and not at each use.</param>
internal sealed record MachineScope(EquatableArray<DescribedMachine> Described, EquatableArray<string> BrokenIds)
{
    /// <summary>The end of a message that asks for an id.</summary>
    public string Choices => $"the machines are {string.Join(", ", Ids)}";

    private IEnumerable<string> Ids => Described.Select(machine => machine.Id).Concat(MachineCatalogue.Ids);

    /// <summary>The scope of an assembly that has its machines' classes already.</summary>
    public static MachineScope Of(IAssemblySymbol assembly) =>
        new([.. DescribedLibrary.MachinesIn(assembly), .. DescribedLibrary.MachinesReferencedBy(assembly)], []);

    public Machine? Find(string id) =>
        MachineCatalogue.Find(id) ?? Described.FirstOrDefault(machine => machine.Id.Equals(id, StringComparison.OrdinalIgnoreCase));

    /// <summary>Finds a machine, or reports that there is none of that id.</summary>
    public Machine? Find(Written id, List<Finding> findings)
    {
        var machine = Find(id.Text);
        if (machine is null && !BrokenIds.Contains(id.Text, StringComparer.OrdinalIgnoreCase))
        {
            findings.Add(new Finding(Rules.UnknownMachine, id.Location, DescribeUnknown(id.Text)));
        }

        return machine;
    }

    private string DescribeUnknown(string id)
    {
        if (id.Length == 0)
        {
            return $"the machine's id is missing; {Choices}";
        }

        var isBuiltIn = MachineCatalogue.Ids.Contains(id.Split(SettingValues.Separator)[0], StringComparer.OrdinalIgnoreCase);
        return isBuiltIn || Described.Count == 0
            ? MachineCatalogue.DescribeUnknown(id)
            : $"there is no machine '{id}'{Spelling.Suggest(id, Ids).TrimEnd('?')}; {Choices}";
    }
}
