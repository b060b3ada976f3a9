using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Disassembling;

/// <summary>Assembles the text of a disassembly, and compares the result with the program that it came from.</summary>
internal sealed class Reassembly
{
    private readonly DiagnosticBag diagnostics = new() { IncludesAnalysis = false };
    private readonly Image original;
    private readonly Image rebuilt;
    private readonly IntegerPool originalIntegers;
    private readonly IntegerPool rebuiltIntegers;
    private readonly ILookup<Stretch?, Placement> placements;
    private readonly HashSet<Stretch?> withErrors;

    /// <param name="program">The program that was disassembled.</param>
    /// <param name="text">Its source.</param>
    /// <param name="lines">The stretch that each line of the source belongs to, if any.</param>
    /// <param name="cancellation">Stops the assembly.</param>
    public Reassembly(LinkedProgram program, string text, List<Stretch?> lines, CancellationToken cancellation)
    {
        var source = new SourceText(string.Empty, text);
        var again = Toolchain.Build(program.Machine, [source], diagnostics, includes: null, program.Options, cancellation);
        original = program.Image;
        rebuilt = again.Image;
        originalIntegers = new IntegerPool(original.LargeIntegers);
        rebuiltIntegers = new IntegerPool(rebuilt.LargeIntegers);
        placements = again.Modules
            .SelectMany(module => module.Placements)
            .Where(placement => placement.Kind != ContentKind.Padding)
            .ToLookup(placement => OwnerOf(placement.Span.Location));
        var errors = diagnostics.Each().Where(diagnostic => diagnostic.Severity == AssemblySeverity.Error);
        withErrors = [.. errors.Select(error => OwnerOf(error.Location))];

        Stretch? OwnerOf(SourceLocation location) => lines.ElementAtOrDefault(location.Line - 1);
    }

    /// <summary>The stretches that came out wrong. A wrong length upsets the rest, so if there are any, only those are given.</summary>
    public List<Stretch> FindWrong(List<Stretch> stretches)
    {
        var misfits = stretches.FindAll(HasWrongLength);
        return misfits.Count > 0 ? misfits : stretches.FindAll(stretch => withErrors.Contains(stretch) || HasWrongCells(stretch));
    }

    /// <summary>Whether the text assembled without errors, with the same entry and with every stretch at its own address.</summary>
    public bool IsSameProgram(List<Stretch> stretches) =>
        !diagnostics.HasErrors && rebuilt.Entry == original.Entry && stretches.TrueForAll(IsInPlace);

    private bool IsInPlace(Stretch stretch) =>
        !placements.Contains(stretch) || (ulong)placements[stretch].First().Address == stretch.Address;

    private bool HasWrongLength(Stretch stretch)
    {
        if (placements[stretch].Any(placement => placement.Kind == ContentKind.Unknown))
        {
            return true;
        }

        // The assembler stops at its limit of errors, and what it never reached is not to blame.
        var wasReached = !diagnostics.IsFull || placements.Contains(stretch) || withErrors.Contains(stretch);
        return wasReached && placements[stretch].Sum(placement => placement.Length) != stretch.Length;
    }

    private bool HasWrongCells(Stretch stretch)
    {
        if (stretch.IsReserved || !placements.Contains(stretch))
        {
            return false;
        }

        var first = placements[stretch].First();
        for (long i = 0; i < stretch.Length; i++)
        {
            if (!IsSameValue(stretch[i], first.Section.Cells[first.Offset + i]))
            {
                return true;
            }
        }

        return false;
    }

    // The two images may give one large integer different handles.
    private bool IsSameValue(ulong was, ulong now) =>
        IntegerPool.IsSmall(was) || IntegerPool.IsSmall(now) ? was == now : originalIntegers.Decode(was) == rebuiltIntegers.Decode(now);
}
