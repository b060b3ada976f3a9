using System.CommandLine;
using System.Text;
using AsmDsl.Cli.Formats;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl build</c>.</summary>
internal class BuildCommand : ProgramCommand
{
    private readonly Option<string> output;
    private readonly Option<string> format;
    private readonly Option<string> listing;
    private readonly Option<string> map;

    public BuildCommand()
        : this("build", "Assemble a program into an image or object file.")
    {
    }

    protected BuildCommand(string name, string description)
        : base(name, description)
    {
        output = AddOption("--output", "FILE", "The file to write, or - for standard output.", "-o");
        output.Required = true;
        format = AddOption("--format", "json|bin|obj|elf|hex", "What to write. By default, what the output's extension says, or else obj.");
        listing = AddOption("--listing", "FILE", "Also write each source line beside its address and contents, above its errors.");
        map = AddOption("--map", "FILE", "Also write where each section and symbol went.");
    }

    /// <summary>Whether an object file may leave names for a later link to define.</summary>
    protected virtual bool MayBePartial => true;

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var files = ReadFiles(parsed, terminal);
        var path = parsed.GetRequiredValue(output);
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var writer = OutputFormat.Choose(parsed.GetValue(format), path, files.Machine, MayBePartial);
        var options = new LinkOptions(IsRelocatable: writer.IsRelocatable);
        var program = files.Link(diagnostics, options);
        var content = diagnostics.HasErrors ? [] : writer.Write(program, diagnostics);
        DiagnosticPrinter.Print(diagnostics, terminal.Error);
        files.SuggestMachine(diagnostics, terminal, options);

        using var outputs = new OutputFiles(files.Paths, terminal.Output);
        if (!diagnostics.HasErrors)
        {
            outputs.Add(path, content, writer.IsProgram);
        }

        if (parsed.GetValue(listing) is { } listingPath)
        {
            var text = files.Machine.Listing.Write(program with { Diagnostics = diagnostics.Sorted() });
            outputs.Add(listingPath, Encoding.UTF8.GetBytes(text));
        }

        if (!diagnostics.HasErrors && parsed.GetValue(map) is { } mapPath)
        {
            outputs.Add(mapPath, Encoding.UTF8.GetBytes(files.Machine.Listing.WriteMap(program)));
        }

        outputs.Commit();
        return diagnostics.HasErrors ? ExitStatus.SourceErrors : ExitStatus.Success;
    }
}
