using System.CommandLine;

namespace AsmDsl.Cli.Commands;

/// <summary>One verb of the tool.</summary>
internal abstract class ToolCommand(string name, string description) : Command(name, description)
{
    /// <summary>Does the work, and returns the exit status.</summary>
    public abstract int Execute(ParseResult parsed, Terminal terminal);

    /// <summary>Adds an option that takes a value. Every value is read as text, so that messages can say what would do.</summary>
    protected Option<string> AddOption(string name, string valueName, string description, params string[] aliases)
    {
        var option = new Option<string>(name, aliases) { HelpName = valueName, Description = description };
        Add(option);
        return option;
    }

    /// <summary>Adds an option without a value.</summary>
    protected Option<bool> AddSwitch(string name, string description)
    {
        var option = new Option<bool>(name) { Description = description, Arity = ArgumentArity.Zero };
        Add(option);
        return option;
    }
}
