using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl;

/// <summary>Turns counts by address into coverage by source line.</summary>
internal static class LineTable
{
    /// <summary>The lines of some images, by file and line. A line that several images share has the sum of their counts.</summary>
    public static IReadOnlyList<LineCoverage> Of(IEnumerable<ImageCounts> images) =>
    [
        .. images.SelectMany(LinesOf)
            .GroupBy(line => (line.Path, line.Line))
            .Select(sameLine => sameLine.Aggregate(Merge))
            .OrderBy(line => line.Path, StringComparer.Ordinal)
            .ThenBy(line => line.Line),
    ];

    private static LineCoverage Merge(LineCoverage a, LineCoverage b) => a with
    {
        Hits = a.Hits + b.Hits,
        Steps = a.Steps + b.Steps,
        Branches = a.Branches.Count == b.Branches.Count
            ? [.. a.Branches.Zip(b.Branches, (x, y) => new BranchCoverage(x.Taken + y.Taken, x.NotTaken + y.NotTaken))]
            : [.. a.Branches, .. b.Branches],
    };

    private static IEnumerable<LineCoverage> LinesOf(ImageCounts imageCounts)
    {
        var counts = imageCounts.Snapshot();
        var instructions = InstructionsOf(imageCounts.Image).ToList();
        var routines = RoutinesOf(imageCounts.Image, instructions);
        foreach (var line in instructions.GroupBy(instruction => (instruction.Location.Path, instruction.Location.Line)))
        {
            var runs = line.Select(instruction => counts.GetValueOrDefault(instruction.Address).Runs).ToList();
            var branches = line.Where(instruction => instruction.IsBranch)
                .Select(instruction => counts.GetValueOrDefault(instruction.Address))
                .Select(count => new BranchCoverage(count.Taken, count.Runs - count.Taken));
            var routine = routines[line.First().Address];
            yield return new LineCoverage(line.Key.Path, line.Key.Line, routine, Hits: runs.Max(), Steps: runs.Sum(), [.. branches]);
        }
    }

    /// <summary>
    /// The name of the routine that each instruction is in, by address.
    /// A routine starts at a label that is called or exported, or that no branch goes to.
    /// </summary>
    private static Dictionary<ulong, string> RoutinesOf(Image image, List<SourceInstruction> instructions)
    {
        var entries = instructions.SelectMany(instruction => instruction.Callees).Append(image.Entry ?? ulong.MaxValue).ToHashSet();
        var branchTargets = instructions.SelectMany(instruction => instruction.BranchTargets).ToHashSet();
        var labels = image.Symbols.Where(symbol => symbol.Space == image.Machine.CodeSpace).ToLookup(symbol => (ulong)symbol.Value);
        var routines = new Dictionary<ulong, string>();
        var current = string.Empty;
        foreach (var address in instructions.Select(instruction => instruction.Address))
        {
            if (labels[address].FirstOrDefault() is { } label && !label.Name.StartsWith(".L", StringComparison.Ordinal))
            {
                var isEntry = entries.Contains(address) || labels[address].Any(symbol => symbol.IsExported);
                var isInsideRoutine = current.Length > 0 && branchTargets.Contains(address);
                if (isEntry || !isInsideRoutine)
                {
                    current = label.Name;
                }
            }

            routines[address] = current;
        }

        return routines;
    }

    /// <summary>The instructions that have a source line. One statement may have become several.</summary>
    private static IEnumerable<SourceInstruction> InstructionsOf(Image image)
    {
        var set = image.Machine.Instructions;
        foreach (var statement in image.SourceMap.Entries.Where(entry => entry is { Kind: ContentKind.Instruction, Location.Line: > 0 }))
        {
            var segment = image.SegmentAt(statement.Space, statement.Address)!;
            var decoder = new Decoder(set, at => segment.Read(at, set.UnitCells));
            var address = statement.Address;
            while (address - statement.Address < (ulong)statement.Length && decoder.Decode(address) is { } decoded)
            {
                yield return Describe(decoded, statement.Location);
                address += (ulong)decoded.Length;
            }
        }
    }

    private static SourceInstruction Describe(DecodedInstruction decoded, SourceLocation location)
    {
        var block = decoded.Lift();
        var instruction = new SourceInstruction(decoded.Address, location, Counters.IsBranch(block.Ops));
        foreach (var op in block.Ops)
        {
            if (op.Kind == OpKind.Jump && block.ConstantAt(op.A) is { } target)
            {
                var targets = op.Target is Transfer { Kind: TransferKind.Call } ? instruction.Callees : instruction.BranchTargets;
                targets.Add(target);
            }
        }

        return instruction;
    }

    private sealed record SourceInstruction(ulong Address, SourceLocation Location, bool IsBranch)
    {
        public List<ulong> Callees { get; } = [];

        public List<ulong> BranchTargets { get; } = [];
    }
}
