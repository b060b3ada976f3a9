using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Debugging;

/// <summary>Finds the source line or the instruction at an address, and the addresses of a line.</summary>
internal sealed class CodeIndex(Image image, IEnumerable<AssemblySource> sources)
{
    // Null stands for a file that was looked for and not found.
    private readonly Dictionary<string, AssemblySource?> files =
        sources.DistinctBy(source => source.Name).ToDictionary(source => source.Name, AssemblySource? (source) => source);

    private readonly Disassembler disassembler = Disassembler.For(image);

    /// <summary>The source files that have code or data, as the source map names them.</summary>
    public IReadOnlyList<string> Paths => field ??= [.. image.SourceMap.Entries.Select(entry => entry.Location.Path).Distinct()];

    private MemorySpace CodeSpace => image.Machine.CodeSpace;

    /// <summary>The instruction that memory holds now, and the address of the one after it.</summary>
    public (string Text, ulong Next) Disassemble(Processor processor, ulong address)
    {
        var memory = processor.Memory(CodeSpace);
        var unitCells = image.Machine.Instructions.UnitCells;
        return disassembler.Decode(address, at => memory.Peek(at, unitCells)) is { } decoded
            ? (disassembler.Format(decoded), decoded.NextAddress)
            : ("(no instruction)", (address + (ulong)unitCells) & CodeSpace.AddressMask);
    }

    /// <summary>The address of the instruction before one, or null at the start of memory.</summary>
    public ulong? Previous(Processor processor, ulong address)
    {
        var unitCells = (ulong)image.Machine.Instructions.UnitCells;
        if (address < unitCells)
        {
            return null;
        }

        // Instructions may differ in length, so decode forwards from a place where one is known to start.
        if (image.SourceMap.Find(CodeSpace, address - 1) is not { Kind: ContentKind.Instruction } entry)
        {
            return address - unitCells;
        }

        var start = entry.Address;
        while (Disassemble(processor, start).Next is var next && next > start && next < address)
        {
            start = next;
        }

        return start;
    }

    /// <summary>Whether an address has source, and is not in the middle of the instructions of one line.</summary>
    public bool StartsLine(ulong address)
    {
        if (LocationOf(address) is not { } location)
        {
            return false;
        }

        var before = image.SourceMap.Find(CodeSpace, address - 1);
        return before is not { Kind: ContentKind.Instruction }
            || (before.Location.Path, before.Location.Line) != (location.Path, location.Line);
    }

    public ulong[] LineStarts() =>
        [.. image.SourceMap.Entries.Where(entry => entry.Space == CodeSpace).Select(entry => entry.Address).Where(StartsLine)];

    public bool IsInCodeSegment(ulong address) => image.SegmentAt(CodeSpace, address)?.Kind == SectionKind.Code;

    /// <summary>The line that an address was assembled from, if its text can be shown.</summary>
    public SourceLocation? LocationOf(ulong address)
    {
        if (image.SourceMap.Find(CodeSpace, address)?.Location is not { Line: > 0 } location)
        {
            return null;
        }

        return TextOf(location.Path) is { } text && location.Line <= text.LineCount ? location : null;
    }

    /// <summary>The text of a source file. Null for an object file, and for a machine's own library.</summary>
    public SourceText? TextOf(string path)
    {
        if (!files.TryGetValue(path, out var source))
        {
            // An included file is not among the sources, but it is on disk.
            source = File.Exists(path) ? AssemblySource.FromFile(path) : null;
            files[path] = source;
        }

        var isSource = source is not null && source.FormatFor(image.Machine) is null;
        return isSource ? source!.Text : null;
    }

    /// <summary>Where the code of a line starts, or that of the next line that has any. A macro may put it in several places.</summary>
    /// <param name="file">A path or a bare file name. If it is empty, the file that holds <paramref name="near"/>.</param>
    /// <param name="line">The line, counted from 1.</param>
    /// <param name="near">An address of code.</param>
    public ulong[] AddressesOf(string file, long line, ulong near)
    {
        var code = image.SourceMap.Entries.Where(entry => entry.Space == CodeSpace && MayRun(entry.Kind)).ToList();
        code.RemoveAll(entry => entry.Location.Line <= 0);
        var paths = code.Select(entry => entry.Location.Path).Distinct().Where(known => TextOf(known) is not null).ToList();
        var path = ChoosePath(paths, file, near);

        var inFile = code.FindAll(entry => entry.Location.Path == path);
        var onLine = inFile.Where(entry => entry.Location.Line >= line).GroupBy(entry => entry.Location.Line).MinBy(group => group.Key);
        if (onLine is null)
        {
            var lastLine = inFile.Select(entry => entry.Location.Line).DefaultIfEmpty().Max();
            throw new DebuggerException($"expected a line up to {lastLine}, the last with code in {path}, not {line}");
        }

        // Of several instructions in a row from the one line, only the first counts.
        var starts = onLine.Select(entry => entry.Address);
        var ends = onLine.Select(entry => entry.Address + (ulong)entry.Length);
        return [.. starts.Except(ends)];
    }

    private bool MayRun(ContentKind kind) => kind == ContentKind.Instruction || (kind == ContentKind.Data && image.Machine.ModifiesOwnCode);

    private string ChoosePath(List<string> paths, string file, ulong near)
    {
        var path = file.Length == 0
            ? LocationOf(near)?.Path ?? paths.FirstOrDefault()
            : paths.Find(known => known == file) ?? paths.Find(known => Path.GetFileName(known) == Path.GetFileName(file));
        if (path is not null)
        {
            return path;
        }

        throw new DebuggerException(paths.Count == 0
            ? "the program has no source; give a label or an address"
            : $"expected one of {string.Join(", ", paths)}, not '{file}'");
    }
}
