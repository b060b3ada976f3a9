using System.Text;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>A line of source or of disassembly.</summary>
internal sealed record CodeRow(string Place, string Text, bool IsCurrent, bool HasBreakpoint)
{
    public override string ToString() => $"{(HasBreakpoint ? '*' : ' ')}{(IsCurrent ? "=>" : "  ")} {Place}  {Text}".TrimEnd();
}

/// <summary>A program's source, and its disassembly where it has none.</summary>
internal sealed class CodeView(Image image, IEnumerable<AssemblySource> sources)
{
    private const int TabWidth = 8;

    private readonly Dictionary<string, AssemblySource?> files =
        sources.DistinctBy(source => source.Name).ToDictionary(source => source.Name, AssemblySource? (source) => source);
    private readonly Disassembler disassembler = Disassembler.For(image);

    /// <summary>The source around an address, or failing that the instructions from it on.</summary>
    public List<CodeRow> Around(Processor processor, ulong address, int count, StopPoints points) => LocationOf(address) is { } location
        ? Lines(processor, location, count, points)
        : Disassemble(processor, address, count, points);

    public List<CodeRow> Disassemble(Processor processor, ulong address, int count, StopPoints points)
    {
        var (rows, space) = (new List<CodeRow>(), image.Machine.CodeSpace);
        var startsInCode = IsInCode(address);
        while (rows.Count < count && (!startsInCode || IsInCode(address)))
        {
            var (text, next) = Decode(processor, address);
            var label = image.LabelBefore(space, address);
            var name = label is not null && (ulong)label.Value == address ? label.Name + ":" : string.Empty;
            rows.Add(new CodeRow(MemoryFaults.Format(space, address), $"{name,-11} {text}", address == processor.Pc, points.BreakAddresses.Contains(address)));
            address = next;
        }

        return rows;
    }

    /// <summary>The instruction that memory holds now.</summary>
    public (string Text, ulong Next) Decode(Processor processor, ulong address)
    {
        var (memory, unit) = (processor.Memory(image.Machine.CodeSpace), image.Machine.Instructions.UnitCells);
        return disassembler.Decode(address, at => memory.Peek(at, unit)) is { } decoded
            ? (disassembler.Format(decoded), decoded.NextAddress)
            : ("(no instruction)", (address + (ulong)unit) & memory.Space.AddressMask);
    }

    /// <summary>Where the code of a line starts, or that of the next line that has any. Without a file, it is the one that holds an address.</summary>
    public ulong[] AddressesOf(string file, long line, ulong near)
    {
        var code = image.SourceMap.Entries.Where(entry => entry.Space == image.Machine.CodeSpace && entry.Location.Line > 0
            && (entry.Kind == ContentKind.Instruction || (entry.Kind == ContentKind.Data && image.Machine.ModifiesOwnCode))).ToList();
        var paths = code.Select(entry => entry.Location.Path).Distinct().Where(known => TextOf(known) is not null).ToList();
        var path = file.Length == 0
            ? LocationOf(near)?.Path ?? paths.FirstOrDefault()
            : paths.Find(known => known == file) ?? paths.Find(known => Path.GetFileName(known) == Path.GetFileName(file));
        if (path is null)
        {
            throw new UsageException(paths.Count == 0
                ? "the program has no source; give a label or an address"
                : $"expected one of {string.Join(", ", paths)}, not '{file}'");
        }

        var inFile = code.FindAll(entry => entry.Location.Path == path);
        var found = inFile.Where(entry => entry.Location.Line >= line).GroupBy(entry => entry.Location.Line).MinBy(group => group.Key)
            ?? throw new UsageException(
                $"expected a line up to {inFile.Select(entry => entry.Location.Line).DefaultIfEmpty().Max()}, the last with code in {path}, not {line}");
        return [.. found.Select(entry => entry.Address).Except(found.Select(entry => entry.Address + (ulong)entry.Length))];
    }

    private static string WithoutTabs(string line)
    {
        var text = new StringBuilder();
        foreach (var character in DiagnosticPrinter.Printable(line))
        {
            _ = character == '\t' ? text.Append(' ', TabWidth - (text.Length % TabWidth)) : text.Append(character);
        }

        return text.ToString();
    }

    private List<CodeRow> Lines(Processor processor, SourceLocation middle, int count, StopPoints points)
    {
        var text = TextOf(middle.Path)!;
        var total = text.LineCount > 1 && text.Line(text.LineCount).Length == 0 ? text.LineCount - 1 : text.LineCount;
        var first = Math.Max(1, Math.Min(middle.Line - (count / 2), total - count + 1));
        var (current, marked) = (LineOf(processor.Pc), points.BreakAddresses.Select(LineOf).ToHashSet());
        return [.. Enumerable.Range(first, Math.Min(count, total - first + 1)).Select(number => new CodeRow(
            Numerals.Decimal(number).PadLeft(4), WithoutTabs(text.Text.Substring(text.Line(number).Start, text.Line(number).Length)),
                number == current, marked.Contains(number)))];

        int LineOf(ulong address) => LocationOf(address) is { } location && location.Path == middle.Path ? location.Line : 0;
    }

    private bool IsInCode(ulong address) => image.SegmentAt(image.Machine.CodeSpace, address)?.Kind == SectionKind.Code;

    private SourceLocation? LocationOf(ulong address) =>
        image.SourceMap.Find(image.Machine.CodeSpace, address)?.Location is { Line: > 0 } location && location.Line <= TextOf(location.Path)?.LineCount
            ? location : null;

    private SourceText? TextOf(string path)
    {
        if (!files.TryGetValue(path, out var source))
        {
            // An included file is on disk; a machine's own library is not.
            files[path] = source = File.Exists(path) ? AssemblySource.FromFile(path) : null;
        }

        return source is not null && source.FormatFor(image.Machine) is null ? source.Text : null;
    }
}
