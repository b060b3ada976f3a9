using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Anna;

/// <summary>Warns of a program that cannot stop. Empty memory is a run of harmless adds, so it would go round all of it and start again.</summary>
internal sealed class AnnaHaltRule : IProgramRule
{
    public void Check(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var placements = program.Modules.SelectMany(module => module.Placements).ToList();
        var words = placements.SelectMany(placement => Enumerable.Range(0, (int)placement.Length).Select(i => placement.Section.Cells[placement.Offset + i]));
        if (!diagnostics.HasErrors && !program.Modules.Any(module => module.IsIncomplete) && !words.Any(Ends)
            && placements.FindLast(placement => placement.Kind == ContentKind.Instruction) is { Section: not null } last)
        {
            diagnostics.Report(Rules.NoHalt, last.Span, "the program has no .halt, so it never stops; put one where it should end");
        }
    }

    // A return ends a file of routines, which needs no halt.
    private static bool Ends(ulong word) => word == 0x3000 || word == (0x1000 | (AnnaInstructions.ReturnRegister << 9));
}
