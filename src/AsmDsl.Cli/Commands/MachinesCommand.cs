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
            terminal.Output.WriteLine($"{machine.Id.PadRight(width)}{machine.Summary} [{string.Join(' ', MachineCatalogue.ExtensionsOf(machine))}]");
            foreach (var setting in machine.Settings)
            {
                terminal.Output.WriteLine($"{new string(' ', width + 2)}--set {setting.Name}={Numerals.Decimal(setting.Default)}: {setting.Summary}");
            }
        }

        return ExitStatus.Success;
    }
}
