using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's object file: H, T and E records, N records for exports, and X marks on words that the linker adjusts.</summary>
/// <param name="isRelocatable">Whether segments are written apart, or as one absolute program.</param>
internal sealed class Wi11ObjectFormat(bool isRelocatable) : ObjectFormat
{
    public const int NameLength = 6;

    public override string Name => isRelocatable ? "obj" : "load";

    public override bool IsRelocatable => isRelocatable;

    public override bool Recognizes(string path, byte[] content) =>
        RecordReader.HasObjectName(path) || IsHeaderRecord(RecordReader.FirstLine(content));

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        new Wi11ObjectReader(machine, diagnostics).Read(path, content);

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var segments = program.Modules.Where(module => module.Sections.Count > 0).ToList();
        var records = isRelocatable && segments.Count > 0
            ? segments.SelectMany(module => Segment(module, diagnostics))
            : Absolute(program);
        return Encoding.UTF8.GetBytes(string.Concat(records.Select(record => record + "\n")));
    }

    // A kind, a name and two words in hex. Source of that length has a comment or a pseudo-op.
    private static bool IsHeaderRecord(string? line) =>
        line is ['H' or 'M', ..] and { Length: 15 }
        && line.IndexOfAny([';', '.']) < 0
        && line.Skip(1 + NameLength).All(ObjectRecord.IsHexDigit);

    private static IEnumerable<string> Absolute(LinkedProgram program)
    {
        var (start, length) = ModuleContents.ExtentOf(program.Image);
        var main = program.Modules.FirstOrDefault(module => module.IsMain) ?? (program.Modules is [var first, ..] ? first : null);
        return
        [
            Header('H', main, start, length),
            .. Text(ModuleContents.RunsOf(program), _ => string.Empty),
            $"E{Word((long)(program.Image.Entry ?? 0))}",
        ];
    }

    private static IEnumerable<string> Segment(ObjectModule module, DiagnosticBag diagnostics)
    {
        var section = module.Sections[0];
        var home = section.Origin ?? module.LoadAddress ?? 0;
        var contents = new ModuleContents(module, _ => home, IsReadAsMovable(module), diagnostics);
        var marks = contents.Patches.ToLookup(patch => patch.Address, patch => Mark(contents, patch));
        return
        [
            Header(module.IsMain ? 'M' : 'H', module, home, section.Length),
            .. contents.Exports.Select(export => $"N{export.Symbol.Name}={Numerals.Hex((ushort)export.Address)}"),
            .. Text(contents.Runs, address => string.Concat(marks[address])),
            $"E{Word(module.Entry?.Number ?? contents.Entry ?? home)}",
        ];
    }

    /// <summary>A short segment at zero that imports or exports reads as relocatable, so even an absolute one needs its marks.</summary>
    private static bool IsReadAsMovable(ObjectModule module) => module.Sections[0] switch
    {
        { Origin: null } => true,
        { Origin: 0, Length: <= Wi11Linking.PageSize } => module.Symbols.All.Any(symbol => symbol.Visibility != Visibility.Local),
        _ => false,
    };

    private static string Mark(ModuleContents contents, Patch patch)
    {
        var own = ShortName(contents.Module);
        if (patch.Steps.ToArray() is not [(false, var name)])
        {
            contents.Refuse(
                patch.Span, "an X record adds one symbol to a word; use one relocatable symbol here, or link from the sources");
            return string.Empty;
        }

        if (name == own)
        {
            contents.Refuse(patch.Span, $"in an object file '{name}' would mean this segment; give the segment another name");
        }

        return $"X{(patch.Field.Mask == 0xFFFF ? "16" : "9")}{name ?? own}";
    }

    private static IEnumerable<string> Text(IEnumerable<CellRun> runs, Func<long, string> markAt) =>
        runs.SelectMany(run => run.Cells.Select((cell, i) => $"T{Word(run.Address + i)}{Word((long)cell)}{markAt(run.Address + i)}"));

    // All of memory is one word more than the field holds.
    private static string Header(char kind, ObjectModule? module, long address, long length) =>
        $"{kind}{ShortName(module).PadRight(NameLength)}{Word(address)}{Word(Math.Min(length, 0xFFFF))}";

    private static string ShortName(ObjectModule? module) => new([.. ModuleContents.NameOf(module).Take(NameLength)]);

    private static string Word(long value) => Numerals.Hex((ushort)value, 4);
}
