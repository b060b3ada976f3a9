using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Disassembling;

/// <summary>
/// A whole program as source. Assemblers choose between encodings, so text that describes an instruction need not give its bits back.
/// The text is therefore assembled, and each instruction that came out differently is written more literally, in the end as data.
/// </summary>
/// <param name="Text">The source.</param>
/// <param name="IsExact">Whether it assembles to the same cells at the same addresses, with the same entry.</param>
/// <param name="Stretches">What its statements stand for.</param>
internal sealed record Disassembly(string Text, bool IsExact, IReadOnlyList<Stretch> Stretches)
{
    // An assembly reports only so many errors, and a change of length can upset its neighbours, so a few passes may not be enough.
    private const int PatientPasses = 12;

    public static Disassembly Of(LinkedProgram program, CancellationToken cancellation = default)
    {
        var (image, machine) = (program.Image, program.Machine);
        var labels = new LabelNames(image);
        var stretches = Divide(program, labels);
        var starts = new HashSet<ulong>(stretches.Where(stretch => stretch.Segment.Space == machine.CodeSpace).Select(stretch => stretch.Address));
        var formatter = new Disassembler(
            machine, address => starts.Contains((ulong)address) ? labels.Find(machine.CodeSpace, (ulong)address) : null, new IntegerPool(image.LargeIntegers));
        for (var pass = 0; ; pass++)
        {
            var (writer, diagnostics) = (new SourceWriter(program, labels, formatter), new DiagnosticBag { IncludesAnalysis = false });
            var text = writer.Write(stretches);
            var again = Toolchain.Build(machine, [new SourceText(string.Empty, text)], diagnostics, null, program.Options, cancellation);
            var (wrong, isInPlace) = Compare(image, stretches, writer.Lines, again, diagnostics);
            var curable = wrong.FindAll(stretch => stretch.Fidelity != Fidelity.Data);
            if (curable.Count == 0)
            {
                return new Disassembly(text, wrong.Count == 0 && isInPlace && !diagnostics.HasErrors && again.Image.Entry == image.Entry, stretches);
            }

            curable.ForEach(stretch => stretch.Fidelity = pass < PatientPasses ? stretch.Fidelity + 1 : Fidelity.Data);
        }
    }

    private static List<Stretch> Divide(LinkedProgram program, LabelNames labels)
    {
        var (image, code) = (program.Image, program.Machine.CodeSpace);
        var (targets, integers) = (new List<ulong>(), new IntegerPool(image.LargeIntegers));
        var finder = new Disassembler(program.Machine, Note, integers);
        var hasSource = image.SourceMap.Entries.Any(entry => entry.Kind == ContentKind.Instruction) && program.Modules.Any(module => module.Source is not null);
        var stretches = image.Segments.SelectMany(segment => Stretch.Divide(image, segment, finder, hasSource)).ToList();
        stretches.ForEach(stretch => _ = stretch.Instruction is { } instruction ? finder.Format(instruction) : null);
        targets.AddRange(image.Entry is { } entry && program.Machine.Dialect.Style.End is not null ? [entry] : []);
        foreach (var target in targets.Where(target => image.SegmentAt(code, target) is not null))
        {
            labels.Require(code, target);
        }

        var named = program.Machine.Spaces.ToDictionary(space => space, labels.AddressesIn);
        return [.. stretches.SelectMany(stretch => stretch.Instruction is null ? stretch.Split(stretch.Length, named[stretch.Segment.Space]) : [stretch])];

        string? Note(long address)
        {
            targets.Add((ulong)address);
            return null;
        }
    }

    /// <summary>The stretches that came out wrong, and whether all came out at their addresses. Wrong lengths upset the rest, so they come alone.</summary>
    private static (List<Stretch> Wrong, bool IsInPlace) Compare(
        Image image, List<Stretch> stretches, List<Stretch?> lines, LinkedProgram again, DiagnosticBag diagnostics)
    {
        var (before, after) = (new IntegerPool(image.LargeIntegers), new IntegerPool(again.Image.LargeIntegers));
        var placed = again.Modules.SelectMany(module => module.Placements).Where(placement => placement.Kind != ContentKind.Padding)
            .ToLookup(placement => OwnerOf(placement.Span.Location));
        var blamed = new HashSet<Stretch?>(diagnostics.Sorted().Where(found => found.Severity == AssemblySeverity.Error).Select(found => OwnerOf(found.Location)));
        var misfits = stretches.FindAll(stretch => placed[stretch].Any(placement => placement.Kind == ContentKind.Unknown)
            || (placed[stretch].Sum(placement => placement.Length) != stretch.Length && (placed.Contains(stretch) || !diagnostics.IsFull || blamed.Contains(stretch))));
        var wrong = misfits.Count > 0
            ? misfits
            : stretches.FindAll(stretch => blamed.Contains(stretch) || (placed.Contains(stretch) && Differs(stretch, placed[stretch].First())));
        return (wrong, stretches.TrueForAll(stretch => placed[stretch].Take(1).All(placement => (ulong)placement.Address == stretch.Address)));

        Stretch? OwnerOf(SourceLocation location) => location.Line >= 1 && location.Line <= lines.Count ? lines[location.Line - 1] : null;

        bool Differs(Stretch stretch, Placement first)
        {
            for (long i = 0; !stretch.IsReserved && i < stretch.Length; i++)
            {
                var (was, now) = (stretch[i], first.Section.Cells[first.Offset + i]);
                if (IntegerPool.IsSmall(was) || IntegerPool.IsSmall(now) ? was != now : before.Decode(was) != after.Decode(now))
                {
                    return true;
                }
            }

            return false;
        }
    }
}
