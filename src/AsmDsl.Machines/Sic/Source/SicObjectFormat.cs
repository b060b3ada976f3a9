using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>SIC object programs: H, D, R, T, M and E records.</summary>
/// <param name="isRelocatable">Whether control sections are written apart, or as one absolute program.</param>
/// <param name="namesEveryEntry">Whether every E record has an address, as SicTools expects.</param>
internal sealed class SicObjectFormat(bool isRelocatable, bool namesEveryEntry) : ObjectFormat
{
    public const int NameLength = 6;
    public const int HeaderDigits = 12;
    private const int BytesPerRecord = 30;
    private const int DefinitionsPerRecord = 6;
    private const int ReferencesPerRecord = 12;

    public override string Name => isRelocatable ? "obj" : "load";

    public override bool IsRelocatable => isRelocatable;

    public override bool Recognizes(string path, byte[] content) =>
        RecordReader.HasObjectName(path) || IsHeaderRecord(RecordReader.FirstLine(content));

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        new SicObjectReader(machine, namesEveryEntry, diagnostics).Read(path, content);

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var sections = program.Modules.Where(module => module.Sections.Count > 0).ToList();
        var records = isRelocatable && sections.Count > 0
            ? sections.SelectMany(module => ControlSection(module, diagnostics))
            : Absolute(program);
        return Encoding.UTF8.GetBytes(string.Concat(records.Select(record => record.TrimEnd() + "\n")));
    }

    private static bool IsHeaderRecord(string line)
    {
        var dense = line.Where(c => c is not (' ' or '\t' or '^')).ToArray();
        return dense is ['H', ..] and { Length: > HeaderDigits }
            && dense.All(c => c is '_' or '$' || char.IsLetterOrDigit(c))
            && dense.Skip(dense.Length - HeaderDigits).All(ObjectRecord.IsHexDigit);
    }

    private static IEnumerable<string> Absolute(LinkedProgram program)
    {
        var (start, length) = ModuleContents.ExtentOf(program.Image);
        var main = program.Modules is [var first, ..] ? first : null;
        return [Header(main, start, length), .. Text(ModuleContents.RunsOf(program)), $"E{Address((long)(program.Image.Entry ?? 0))}"];
    }

    private static string Header(ObjectModule? module, long start, long length) =>
        $"H{Padded(ModuleContents.NameOf(module))}{Address(start)}{Address(length)}";

    /// <summary>Fills each record with whole statements, and splits only one that is longer than a record.</summary>
    private static IEnumerable<string> Text(IEnumerable<CellRun> runs)
    {
        var records = new List<(long Address, List<ulong> Bytes)>();
        foreach (var run in runs)
        {
            for (var done = 0; done < run.Cells.Length; done += BytesPerRecord)
            {
                var part = new ArraySegment<ulong>(run.Cells, done, Math.Min(BytesPerRecord, run.Cells.Length - done));
                var continuesLast = records is [.., var last]
                    && last.Address + last.Bytes.Count == run.Address + done
                    && last.Bytes.Count + part.Count <= BytesPerRecord;
                if (!continuesLast)
                {
                    records.Add((run.Address + done, []));
                }

                records[records.Count - 1].Bytes.AddRange(part);
            }
        }

        return records.Select(record => TextRecord(record.Address, record.Bytes));
    }

    private static string TextRecord(long address, List<ulong> bytes) =>
        $"T{Address(address)}{Numerals.Hex((ulong)bytes.Count, 2)}{string.Concat(bytes.Select(value => Numerals.Hex(value, 2)))}";

    private static IEnumerable<string> Modifications(ModuleContents contents, Patch patch)
    {
        var own = Padded(ModuleContents.NameOf(contents.Module));
        if (patch.Terms.Externals.Any(term => Padded(term.Symbol.Name) == own))
        {
            contents.Refuse(patch.Span,
                $"in an object file '{own.Trim()}' would mean this control section; give the section another name");
        }

        var halfBytes = Numerals.Hex(patch.Field.Mask).Length;
        var field = $"M{Address(patch.Address)}{Numerals.Hex((ulong)halfBytes, 2)}";
        return patch.Steps.Select(step => step is (false, null) ? field : $"{field}{(step.Subtracts ? '-' : '+')}{step.Name ?? own}");
    }

    private static IEnumerable<string> Grouped(char kind, int perRecord, IEnumerable<string> fields) =>
        fields.Select((field, i) => (Field: field, Record: i / perRecord))
            .GroupBy(item => item.Record, (_, items) => kind + string.Concat(items.Select(item => item.Field)));

    private static string External(ModuleContents contents, Symbol symbol)
    {
        if (symbol.Name.Length > NameLength || symbol.Name.Any(c => c > '~'))
        {
            contents.Refuse(symbol.Declaration,
                $"an object file has {NameLength} ASCII characters for an external name, and '{symbol.Name}' does not fit; shorten it");
        }

        return Padded(symbol.Name);
    }

    private static string Padded(string name) => name.PadRight(NameLength).Substring(0, NameLength);

    private static string Address(long value) => Numerals.Hex((ulong)value & Bits.Mask(SicCpu.WordBits), 6);

    private IEnumerable<string> ControlSection(ObjectModule module, DiagnosticBag diagnostics)
    {
        var first = module.Sections[0];
        var start = first.Origin ?? 0;
        var contents = new ModuleContents(
            module, block => start + block.Address!.Value - first.Address!.Value, isMovable: first.Origin is null, diagnostics);
        var entry = contents.Entry ?? (namesEveryEntry ? start : null);

        // The header defines the section's own name.
        var definitions = contents.Exports
            .Where(export => export.Symbol.Name != module.Name || export.Address != start)
            .Select(export => External(contents, export.Symbol) + Address(export.Address));
        var references = module.Symbols.All.Where(symbol => symbol.Visibility == Visibility.Imported);
        return
        [
            Header(module, start, module.Sections.Sum(block => block.Length)),
            .. Grouped('D', DefinitionsPerRecord, definitions),
            .. Grouped('R', ReferencesPerRecord, references.Select(symbol => External(contents, symbol))),
            .. Text(contents.Runs),
            .. contents.Patches.SelectMany(patch => Modifications(contents, patch)),
            entry is null ? "E" : $"E{Address(entry.Value)}",
        ];
    }
}
