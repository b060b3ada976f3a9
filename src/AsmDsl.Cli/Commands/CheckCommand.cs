using System.CommandLine;
using AsmDsl.Analysis;
using AsmDsl.Cli.Formats;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Sources;

namespace AsmDsl.Cli.Commands;

/// <summary><c>asmdsl check</c>.</summary>
internal sealed class CheckCommand : ProgramCommand
{
    /// <summary>One fix can call for another, as when it pushes a label off its page.</summary>
    private const int MostRounds = 20;

    private readonly Option<bool> fix;
    private readonly Option<string> only;
    private readonly Option<string> format;

    public CheckCommand()
        : base("check", "Print a program's errors, warnings and hints, or the mistakes in .machine files.")
    {
        fix = AddSwitch("--fix", "Rewrite the files to mend what can be mended, and then print what is left.");
        only = AddOption("--only", "ID,ID...", "With --fix, mend only what these rules find.");
        format = AddOption("--format", "text|sarif", "How to print. By default, text.");
    }

    protected override Purpose Purpose => Purpose.Checking;

    public override int Execute(ParseResult parsed, Terminal terminal)
    {
        var isSarif = parsed.GetValue(format)?.ToUpperInvariant() switch
        {
            null or "TEXT" => false,
            "SARIF" => true,
            _ => throw new UsageException($"check has no format '{parsed.GetValue(format)}'; the formats are text and sarif"),
        };
        try
        {
            return Array.TrueForAll(FileNames(parsed), DescriptionPaths.IsDescription)
                ? CheckDescriptions(FileNames(parsed).Select(AssemblySource.FromFile).Select(DescriptionFile.Of), isSarif, terminal)
                : CheckProgram(parsed, isSarif, terminal);
        }
        catch (FaultyDescriptionException failure)
        {
            return CheckDescriptions([failure.File], isSarif, terminal);
        }
    }

    private static int CheckDescriptions(IEnumerable<DescriptionFile> descriptions, bool isSarif, Terminal terminal)
    {
        var diagnostics = new DiagnosticBag();
        foreach (var description in descriptions)
        {
            diagnostics.Add(description.Mistakes);
        }

        Print(diagnostics, new Dialect(), isSarif, terminal);
        return diagnostics.HasErrors ? ExitStatus.SourceErrors : ExitStatus.Success;
    }

    private static void Print(DiagnosticBag diagnostics, Dialect dialect, bool isSarif, Terminal terminal)
    {
        if (isSarif)
        {
            terminal.Output.WriteLine(SarifLog.Write(diagnostics.Sorted(), dialect));
        }
        else
        {
            DiagnosticPrinter.Print(diagnostics, terminal.Output);
        }
    }

    private int CheckProgram(ParseResult parsed, bool isSarif, Terminal terminal)
    {
        var chosenRules = ReadChosenRules(parsed);
        var files = ReadFiles(parsed, terminal);
        var diagnostics = Check(files);
        var rounds = parsed.GetValue(fix) ? MostRounds : 0;
        for (var round = 0; round < rounds; round++)
        {
            var wanted = diagnostics.Each().Where(found => chosenRules is null || chosenRules.Contains(found.Id)).ToList();
            var mended = SourceFixer.Apply(files.Sources, wanted, files.Machine.Dialect, terminal.Output);
            if (mended.Count == 0)
            {
                break;
            }

            mended.ForEach(found => terminal.Error.WriteLine($"{found.Location}: fixed {found.Id}: {found.Fix!.Title}"));
            files = files with { Sources = Array.ConvertAll(files.Sources, source => AssemblySource.FromFile(source.Name)) };
            diagnostics = Check(files);
        }

        Print(diagnostics, files.Machine.Dialect, isSarif, terminal);
        files.SuggestMachine(diagnostics, terminal, OptionsFor(files));
        return diagnostics.HasErrors ? ExitStatus.SourceErrors : ExitStatus.Success;
    }

    /// <summary>One file by itself is right to leave the imports that it declares to other files.</summary>
    private static LinkOptions OptionsFor(ProgramFiles files) => new() { IsPart = files.Sources.Length == 1 };

    private static DiagnosticBag Check(ProgramFiles files)
    {
        var diagnostics = new DiagnosticBag();
        ProgramAnalyzer.Analyze(files.Link(diagnostics, OptionsFor(files)), diagnostics);
        return diagnostics;
    }

    /// <summary>The ids after <c>--only</c>, or null for all rules.</summary>
    private string[]? ReadChosenRules(ParseResult parsed)
    {
        if (parsed.GetValue(only) is not { } list)
        {
            return null;
        }

        if (!parsed.GetValue(fix))
        {
            throw new UsageException("--only chooses what --fix mends; add --fix");
        }

        var ids = list.ToUpperInvariant().Split(',', StringSplitOptions.TrimEntries);
        if (ids.Except(Rules.All.Select(rule => rule.Id)).FirstOrDefault() is { } unknown)
        {
            throw new UsageException($"there is no rule '{unknown}'; an id looks like ASM2001");
        }

        return ids;
    }
}
