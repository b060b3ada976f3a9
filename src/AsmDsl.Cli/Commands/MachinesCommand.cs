using System.CommandLine;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl machines</c>.</summary>
internal sealed class MachinesCommand() : ToolCommand("machines", "List the machines, with their usual file extensions and their settings.")
{
    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var width = MachineCatalogue.Ids.Max(id => id.Length) + 2;
        foreach (var machine in MachineCatalogue.All)
        {
            var extensions = string.Join(' ', MachineCatalogue.ExtensionsOf(machine));
            terminal.Output.WriteLine($"{machine.Id.PadRight(width)}{machine.Summary} [{extensions}]");
            foreach (var setting in machine.Settings)
            {
                var indent = new string(' ', width + 2);
                terminal.Output.WriteLine($"{indent}--set {setting.Name}={Numerals.Decimal(setting.Default)}: {setting.Summary}");
            }
        }

        return ExitStatus.Success;
    }
}
