using AsmDsl.Diagnostics;
using AsmDsl.Inference;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Text;

namespace AsmDsl.Cli;

/// <summary>The program that a command line names.</summary>
internal sealed record ProgramFiles(Machine Machine, AssemblySource[] Sources, long? LoadAddress, string[] Arguments)
{
    /// <summary>Whether the sources may include only what is in their own folders.</summary>
    public bool IsUntrusted { get; init; }

    /// <summary>Whether the machine was inferred from the text, so that the others have been tried already.</summary>
    public bool IsInferred { get; init; }

    /// <summary>The files that a command reads, and so must not write over.</summary>
    public IEnumerable<string> Paths => Sources.Select(source => source.Name).Concat(PathsOf(Machine));

    /// <summary>The file of a machine that a user has described.</summary>
    public static string[] PathsOf(Machine machine) => UserMachines.DescriptionOf(machine) is { } description ? [description.Path] : [];

    public LinkedProgram Link(DiagnosticBag diagnostics, LinkOptions? options = null)
    {
        options = (options ?? new LinkOptions()) with { LoadAddress = LoadAddress };
        return Assembler.Link(Machine, Sources, [], options, diagnostics, IsUntrusted);
    }

    /// <summary>Links a program that must have an entry, and prints its diagnostics. Null if it has errors.</summary>
    public Image? LinkToRun(Terminal terminal)
    {
        var diagnostics = new DiagnosticBag { IncludesAnalysis = false };
        var image = Link(diagnostics).Image;
        IEnumerable<Machine>? others = null;
        if (!diagnostics.HasErrors && image.Entry is null)
        {
            ReportNoEntry(diagnostics);

            // A machine that would start anywhere is no advice.
            others = MachineCatalogue.All.Where(
                other => Array.Exists(other.Linking.EntryNames, name => image.FindSymbol(name) is not null));
        }

        DiagnosticPrinter.Print(diagnostics, terminal.Error);
        Suggest(others, diagnostics, terminal, options: null, needsEntry: true);
        return diagnostics.HasErrors ? null : image;
    }

    /// <summary>After errors, names the machines that would take the program, if there are any.</summary>
    public void SuggestMachine(DiagnosticBag diagnostics, Terminal terminal, LinkOptions? options = null) =>
        Suggest(others: null, diagnostics, terminal, options, needsEntry: false);

    /// <summary>Looks among some machines, or with null, among all that are built in.</summary>
    private void Suggest(IEnumerable<Machine>? others, DiagnosticBag diagnostics, Terminal terminal, LinkOptions? options, bool needsEntry)
    {
        // A program that has passed a limit would take as long again on every other machine.
        if (!diagnostics.HasErrors || IsInferred || diagnostics.Each().Any(found => found.Rule == Rules.LimitExceeded))
        {
            return;
        }

        var inference = new MachineInference(Sources, (other, found) => (this with { Machine = other }).Link(found, options))
        {
            NeedsEntry = needsEntry,
        };
        others ??= inference.LikelyBuiltIn() ?? MachineCatalogue.All;
        if (inference.Among(others) is { IsAccepted: true, Machines: var machines } && !machines.Contains(Machine))
        {
            var ids = MachineChooser.Alternatives(machines);
            terminal.Error.WriteLine($"asmdsl: this has errors as {Machine.Id}, but none as {ids}; try -m {machines[0].Id}");
        }
    }

    private void ReportNoEntry(DiagnosticBag diagnostics)
    {
        var names = Machine.Linking.EntryNames;
        var advice = names.Length > 0 ? $"label its first instruction {string.Join(" or ", names)}" : "it has no instructions";
        diagnostics.Report(Rules.UndefinedSymbol, new SourceSpan(Sources[0].Text, 0, 0), $"the program has nowhere to start; {advice}");
    }
}
