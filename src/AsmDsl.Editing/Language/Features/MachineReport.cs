using System.Text.Json;
using AsmDsl.Machines;

namespace AsmDsl.Editing.Language;

/// <summary>A document's machine and how it was chosen, for an editor's status bar.</summary>
internal static class MachineReport
{
    public static object Of(string uri, ProgramPlan plan) => new Dictionary<string, object?>
    {
        ["uri"] = uri,
        ["machine"] = plan.Choice.Machine?.FullId,
        ["chosenBy"] = JsonNamingPolicy.CamelCase.ConvertName(plan.Choice.By.ToString()),
        ["alternatives"] = plan.Choice.Alternatives.Select(machine => machine.Id).ToList(),
        ["files"] = plan.Parts.Select(part => part.Name).ToList(),
        ["lineComment"] = plan.Choice.Machine?.Dialect.LineComments[0],
    };

    public static object Machines(IEnumerable<Machine> machines) => machines
        .Select(machine => new { machine.Id, machine.Family, machine.Summary, Extensions = MachineCatalogue.ExtensionsOf(machine) })
        .ToList();
}
