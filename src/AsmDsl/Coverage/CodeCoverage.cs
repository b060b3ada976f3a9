using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Simulation;

namespace AsmDsl;

/// <summary>
/// Which lines of assembly ran, how often, and which way their branches went. Give one instance to any number of machines, on any threads,
/// through <see cref="RunOptions.Coverage"/>; it adds them up by file and line.
/// </summary>
public sealed class CodeCoverage
{
    private readonly Lock gate = new();
    private readonly Dictionary<Image, Dictionary<ulong, (long Runs, long Taken)>> images = [];

    /// <summary>Every line that has an instruction, in the programs that have been run or included, by file and line.</summary>
    public IReadOnlyList<LineCoverage> Lines
    {
        get
        {
            lock (gate)
            {
                return
                [
                    .. images.SelectMany(image => LinesOf(image.Key, image.Value))
                        .GroupBy(line => (line.Path, line.Line), (_, same) => same.Aggregate(Merge))
                        .OrderBy(line => line.Path, StringComparer.Ordinal)
                        .ThenBy(line => line.Line),
                ];
            }
        }
    }

    /// <summary>The share of lines that ran, from 0 to 1. It is 1 when there are none.</summary>
    public double LineRate => CoverageReports.LineRate(Lines);

    /// <summary>The share of the ways out of branches that were taken, from 0 to 1. It is 1 when there are none.</summary>
    public double BranchRate => CoverageReports.BranchRate(Lines);

    /// <summary>Counts a program's lines even if no machine ever runs it.</summary>
    public void Include(ProgramImage image)
    {
        ArgumentNullException.ThrowIfNull(image);
        lock (gate)
        {
            images.TryAdd(image.Image, []);
        }
    }

    /// <summary>The coverage as Cobertura XML, which ReportGenerator and most CI services read.</summary>
    public string ToCobertura() => CoverageReports.Cobertura(Lines);

    /// <summary>The coverage as an LCOV tracefile, which editors read.</summary>
    public string ToLcov() => CoverageReports.Lcov(Lines);

    /// <summary>A table of the routines and lines that took the most steps.</summary>
    /// <param name="rows">The most rows of each kind.</param>
    public string ToProfile(int rows = 10) => CoverageReports.Profile(Lines, rows);

    /// <summary>Takes over the counts that a machine has made.</summary>
    internal void Collect(Processor processor)
    {
        lock (gate)
        {
            images.TryAdd(processor.Image, []);
            var counts = images[processor.Image];
            processor.Program.Counters!.Drain(processor, (address, runs, taken) =>
            {
                var earlier = counts.GetValueOrDefault(address);
                counts[address] = (earlier.Runs + runs, earlier.Taken + taken);
            });
        }
    }

    private static LineCoverage Merge(LineCoverage a, LineCoverage b) => a with
    {
        Hits = a.Hits + b.Hits,
        Steps = a.Steps + b.Steps,
        Branches = a.Branches.Count == b.Branches.Count
            ? [.. a.Branches.Zip(b.Branches, (x, y) => new BranchCoverage(x.Taken + y.Taken, x.NotTaken + y.NotTaken))]
            : [.. a.Branches, .. b.Branches],
    };

    private static IEnumerable<LineCoverage> LinesOf(Image image, Dictionary<ulong, (long Runs, long Taken)> counts)
    {
        var instructions = InstructionsOf(image).ToList();
        var starts = instructions.SelectMany(instruction => instruction.Callees).Append(image.Entry ?? ulong.MaxValue).ToHashSet();
        var labels = image.Symbols.Where(symbol => symbol.Space == image.Machine.CodeSpace).ToLookup(symbol => (ulong)symbol.Value);
        var targets = instructions.SelectMany(instruction => instruction.BranchTargets).ToHashSet();
        var routine = string.Empty;
        var rows = instructions.ConvertAll(instruction =>
        {
            // A routine starts at a label that is called or exported, or that no branch explains.
            var names = labels[instruction.Address].ToList();
            var isStart = starts.Contains(instruction.Address) || names.Exists(name => name.IsExported) || !targets.Contains(instruction.Address);
            routine = names is [var first, ..] && (isStart || routine.Length == 0) && !first.Name.StartsWith(".L", StringComparison.Ordinal) ? first.Name : routine;
            return (instruction.Location, instruction.IsBranch, Routine: routine, Count: counts.GetValueOrDefault(instruction.Address));
        });
        return rows.GroupBy(row => (row.Location.Path, row.Location.Line), (place, same) => new LineCoverage(
            place.Path,
            place.Line,
            same.First().Routine,
            same.Max(row => row.Count.Runs),
            same.Sum(row => row.Count.Runs),
            [.. same.Where(row => row.IsBranch).Select(row => new BranchCoverage(row.Count.Taken, row.Count.Runs - row.Count.Taken))]));
    }

    private static IEnumerable<Counted> InstructionsOf(Image image)
    {
        var set = image.Machine.Instructions;
        foreach (var entry in image.SourceMap.Entries.Where(entry => entry is { Kind: ContentKind.Instruction, Location.Line: > 0 }))
        {
            var segment = image.SegmentAt(entry.Space, entry.Address)!;
            var decoder = new Decoder(set, at => segment.Read(at, set.UnitCells));
            for (var address = entry.Address; address - entry.Address < (ulong)entry.Length && decoder.Decode(address) is { } decoded; address += (ulong)decoded.Length)
            {
                var block = decoded.Lift();
                var jumps = block.Ops.Where(op => op.Kind == Semantics.OpKind.Jump && block.ConstantAt(op.A) is not null)
                    .ToLookup(op => op.Target is Semantics.Transfer { Kind: Semantics.TransferKind.Call }, op => block.ConstantAt(op.A)!.Value);
                yield return new Counted(address, entry.Location, Counters.IsBranch(block.Ops), jumps[true], jumps[false]);
            }
        }
    }

    private sealed record Counted(ulong Address, SourceLocation Location, bool IsBranch, IEnumerable<ulong> Callees, IEnumerable<ulong> BranchTargets);
}

/// <summary>What became of one line of source.</summary>
/// <param name="Path">Its file.</param>
/// <param name="Line">Its number, counted from 1.</param>
/// <param name="Routine">The label of the routine that it is in; empty if there is none.</param>
/// <param name="Hits">How often it ran.</param>
/// <param name="Steps">The steps that its instructions took together.</param>
/// <param name="Branches">Its conditional branches.</param>
public sealed record LineCoverage(string Path, int Line, string Routine, long Hits, long Steps, IReadOnlyList<BranchCoverage> Branches);

/// <summary>How often a conditional branch went each way.</summary>
/// <param name="Taken">The times that it jumped.</param>
/// <param name="NotTaken">The times that it did not.</param>
public readonly record struct BranchCoverage(long Taken, long NotTaken);
