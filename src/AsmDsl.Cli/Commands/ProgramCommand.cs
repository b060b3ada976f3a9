using System.CommandLine;
using System.CommandLine.Parsing;
using AsmDsl.Sources;

namespace AsmDsl.Cli.Commands;

/// <summary>A verb that works on a program, given as source and object files.</summary>
internal abstract class ProgramCommand : ToolCommand
{
    private readonly Argument<string[]> files =
        new("files") { Description = "Source and object files. They are assembled apart and linked.", Arity = ArgumentArity.OneOrMore };
    private readonly Option<string> machine;
    private readonly Option<string> loadAddress;
    private readonly Option<bool> untrusted;
    private readonly Option<string[]> settings =
        new("--set") { HelpName = "NAME=VALUE", Description = "A setting of the machine; see asmdsl machines." };

    protected ProgramCommand(string name, string description)
        : base(name, description)
    {
        Add(files);
        machine = AddOption("--machine", "ID", "An id from asmdsl machines, or a .machine file. By default it is inferred.", "-m");
        loadAddress = AddOption("--load-address", "ADDRESS", "Where to put code that names no address of its own.");
        untrusted = AddSwitch(
            "--untrusted", "Include only from the files' own folders and below, and open no files in a run unless --files is given.");
        Add(settings);
    }

    protected virtual Purpose Purpose => Purpose.Building;

    /// <summary>The words that name files, with any that follow <c>--</c>.</summary>
    protected string[] FileNames(ParseResult parsed) => parsed.GetRequiredValue(files);

    protected ProgramFiles ReadFiles(ParseResult parsed, Terminal terminal)
    {
        var words = FileNames(parsed);
        var wordsAfterDashes = parsed.Tokens.SkipWhile(token => token.Type != TokenType.DoubleDash).Skip(1).Count();
        var wordsBeforeDashes = words.Length - wordsAfterDashes;
        var sources = new AssemblySource[Purpose == Purpose.Running ? wordsBeforeDashes : words.Length];
        for (var i = 0; i < sources.Length; i++)
        {
            // The parser takes an option that it does not know for a file.
            var looksLikeOption = i < wordsBeforeDashes && words[i].StartsWith('-');
            if (looksLikeOption && !File.Exists(words[i]))
            {
                throw new UsageException($"{Name} has no option '{words[i]}'; see asmdsl {Name} --help");
            }

            if (DescriptionPaths.IsDescription(words[i]))
            {
                throw new UsageException($"'{words[i]}' describes a machine; write -m {words[i]}, and then the program's files");
            }

            sources[i] = AssemblySource.FromFile(words[i]);
        }

        if (sources.Length == 0)
        {
            throw new UsageException("name the files before --, and the program's arguments after it");
        }

        var isUntrusted = parsed.GetValue(untrusted);
        var chooser = new MachineChooser(sources, parsed.GetValue(settings) ?? [], isUntrusted, Purpose, terminal.Error);
        var chosen = chooser.Choose(parsed.GetValue(machine));
        var address = OptionValues.Number(parsed, loadAddress, 0, (long)Math.Min(chosen.CodeSpace.AddressMask, long.MaxValue));
        return new ProgramFiles(chosen, sources, address, words[sources.Length..])
        {
            IsUntrusted = isUntrusted,
            IsInferred = chooser.HasInferred,
        };
    }
}
