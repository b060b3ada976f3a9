using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Cards;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl card</c>.</summary>
internal sealed class CardCommand : ToolCommand
{
    private readonly Argument<string?> machine =
        new("machine") { Description = "A machine's id, or a .machine file.", Arity = ArgumentArity.ZeroOrOne };
    private readonly Option<string> machineOption;
    private readonly Option<string> output;

    public CardCommand()
        : base("card", "Write a machine's reference card in Markdown.")
    {
        Add(machine);
        machineOption = AddOption("--machine", "ID", "The same, as the other commands take it.", "-m");
        output = AddOption("--output", "FILE", "The file to write. The default is standard output.", "-o");
    }

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var name = (parsed.GetValue(machine), parsed.GetValue(machineOption)) switch
        {
            ({ } given, null) => given,
            (null, { } given) => given,
            _ => throw new UsageException("card takes one machine: an id from asmdsl machines, or a .machine file"),
        };
        var chosen = new MachineLookup([]).FindNamed(name);
        using var outputs = new OutputFiles(ProgramFiles.PathsOf(chosen), terminal.Output);
        outputs.Add(parsed.GetValue(output) ?? "-", Encoding.UTF8.GetBytes(new ReferenceCard(chosen).Write()));
        outputs.Commit();
        return ExitStatus.Success;
    }
}
