using System.CommandLine;
using AsmDsl.Diagnostics;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl explain</c>.</summary>
internal sealed class ExplainCommand : ToolCommand
{
    private readonly Argument<string?> id = new("ID")
    {
        Description = "The id of a diagnostic, such as ASM1001. Without one, every rule is listed.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    public ExplainCommand()
        : base("explain", "Explain a diagnostic, with a wrong and a right example.") => Add(id);

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        if (parsed.GetValue(id) is { } wanted)
        {
            terminal.Output.WriteLine(RulePage.Of(Find(wanted)).Text);
            return ExitStatus.Success;
        }

        foreach (var rule in Rules.All)
        {
            terminal.Output.WriteLine($"{rule.Id}  {rule.Severity.ToString().ToLowerInvariant(),-7}  {rule.Title}");
        }

        return ExitStatus.Success;
    }

    /// <summary>Finds a rule by its id in any letter case, or by the number alone.</summary>
    private static Rule Find(string wanted)
    {
        var fullId = wanted.All(char.IsAsciiDigit) ? "ASM" + wanted.PadLeft(4, '0') : wanted.ToUpperInvariant();
        return Rules.All.FirstOrDefault(rule => rule.Id == fullId)
            ?? throw new UsageException($"there is no rule '{wanted}'; asmdsl explain lists them");
    }
}
