using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Cards;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl card</c>.</summary>
internal sealed class CardCommand : ToolCommand
{
    private readonly Argument<string> machine = new("machine") { Description = "A machine's id, or a .machine file." };
    private readonly Option<string> output;

    public CardCommand()
        : base("card", "Write a machine's reference card in Markdown.")
    {
        Add(machine);
        output = AddOption("--output", "FILE", "The file to write. The default is standard output.", "-o");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var chosen = new MachineLookup([]).FindNamed(parsed.GetRequiredValue(machine));
        using var outputs = new OutputFiles(ProgramFiles.PathsOf(chosen), terminal.Output);
        outputs.Add(parsed.GetValue(output) ?? "-", Encoding.UTF8.GetBytes(new ReferenceCard(chosen).Write()));
        outputs.Commit();
        return ExitStatus.Success;
    }
}
