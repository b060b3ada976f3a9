using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The FICKELL assembler's object file (H, L, T, M and E records), or its linker's load module (H, T and E).</summary>
internal sealed class FickellObjectFormat(bool isRelocatable) : ObjectFormat
{
    public const string Assembler = "FICKELL-ASM", Linker = "FICKELL-LLM";

    /// <summary>
    /// The records do not say whether a word is an instruction or an address constant; its high half does, being all one bit in a constant.
    /// An ADD to register 0 can look so too, and gets this bit, which it does not use, until it is linked.
    /// </summary>
    public const long InstructionMark = 1 << 19;

    private const string Version = "0001";
    private const int AdjustmentsPerRecord = 4, MostAdjustments = 15;

    public override string Name => isRelocatable ? "obj" : "load";

    public override bool IsRelocatable => isRelocatable;

    public static bool IsConstant(long word) => word >> 16 is 0 or 0xFFFF;

    /// <summary>The page with which a field moves: a single address names its own, and anything else moves with the start of the module.</summary>
    public static long PageFor(long value, long moves, long firstPage) =>
        moves == 1 && value is >= 0 and < FickellCpu.MemorySize ? value / FickellCpu.PageSize : firstPage;

    public override bool Recognizes(string path, byte[] content) =>
        RecordReader.HasObjectName(path) || (RecordReader.FirstLine(content) is ['H', ':', ..] line && line.Count(c => c == ':') > 4);

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        new FickellObjectReader(machine, diagnostics).Read(path, content);

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var (modules, time) = (program.Modules.Where(module => module.Sections.Count > 0).ToList(), program.Options.Timestamp.UtcDateTime);
        var records = isRelocatable && modules.Count > 0 ? modules.SelectMany(module => ObjectFile(module, time, diagnostics)) : LoadModule(program, time);
        return Encoding.UTF8.GetBytes(string.Concat(records.Select(record => record + "\n")));
    }

    private static IEnumerable<string> LoadModule(LinkedProgram program, DateTime time)
    {
        var name = ModuleContents.NameOf(program.Modules is [var first, ..] ? first : null);
        var words = WordsOf(ModuleContents.RunsOf(program), [.. program.Modules.SelectMany(module => module.Sections)], section => section.Address!.Value);
        var (start, length) = (ModuleContents.ExtentOf(program.Image).Start, program.Image.Segments.Sum(segment => segment.Length));
        return
        [
            $"H:{name}:{Place(start)}:{Hex((long)(program.Image.Entry ?? 0))}:{Hex(length)}:{Stamp(time, ',')}:{Linker}:{Version}:{name}",
            .. words.Select(word => $"T:{Place(word.Key)}:{Numerals.Hex(word.Value, 8)}:{name}"),
            $"E:{Hex(words.Count + 2)}:{Hex(words.Count)}:{name}",
        ];
    }

    private static IEnumerable<string> ObjectFile(ObjectModule module, DateTime time, DiagnosticBag diagnostics)
    {
        var (name, start) = (ModuleContents.NameOf(module), FickellLinking.HomeOf(module.Sections[0]));
        var contents = new ModuleContents(module, FickellLinking.HomeOf, isMovable: true, diagnostics);
        var patches = contents.Patches.ToLookup(patch => patch.Address);
        var exports = contents.Exports.Select(export => (export.Symbol.Name, export.Address)).ToList();
        List<string> links = [.. exports.Prepend((Name: name, Address: start)).Skip(exports.Exists(export => export.Name == name) ? 1 : 0)
            .Select(link => $"L:{link.Name}:{Place(link.Address)}:{name}")];
        var (texts, modifications) = (new List<string>(), new List<string>());
        foreach (var word in WordsOf(contents.Runs, module.Sections, FickellLinking.HomeOf))
        {
            var patch = patches[word.Key].FirstOrDefault();
            var steps = patch is null ? [] : Adjustments(contents, patch, name);
            var flag = patch is null || patch.Terms.IsAbsolute ? 'A' : patch.Terms is { Moves: 1, Externals: [] } ? 'R' : 'M';
            var mark = flag == 'M' && patch!.Field == FickellAddress.PageAndS && IsConstant((long)word.Value) ? (ulong)InstructionMark : 0;
            texts.Add($"T:{Place(word.Key)}:{Numerals.Hex(word.Value | mark, 8)}:{flag}:{Numerals.Hex(flag == 'M' ? (ulong)steps.Length : 0)}:{name}");
            for (var done = 0; flag == 'M' && done < steps.Length; done += AdjustmentsPerRecord)
            {
                modifications.Add($"M:{Place(word.Key)}:{string.Join(":", steps.Skip(done).Take(AdjustmentsPerRecord))}:{name}");
            }
        }

        var entry = module.Entry is { Number: { } number }
            ? number
            : contents.Entry ?? FickellLinking.HomeOf(module.Sections.Find(section => section.Length > 0) ?? module.Sections[0]);
        return
        [
            $"H:{name}:{Place(start)}:{Hex(module.Sections.Sum(section => section.Length))}:{Hex(entry)}:{Stamp(time, ':')}:{Version}:{Assembler}:{name}",
            .. links, .. texts, .. modifications,
            $"E:{Hex(links.Count + texts.Count + modifications.Count + 2)}:{Hex(links.Count)}:{Hex(texts.Count)}:{Hex(modifications.Count)}:{name}",
        ];
    }

    private static string[] Adjustments(ModuleContents contents, Patch patch, string own)
    {
        var page = PageFor(patch.Value, patch.Terms.Moves, FickellLinking.PageOf(contents.Module.Sections[0]));
        string[] steps = [.. patch.Steps.Select(step => $"{(step.Subtracts ? '-' : '+')}:{step.Name ?? own}")];
        if (patch.Terms.Places.GroupBy(place => FickellLinking.PageOf(place.Section)).Any(terms => terms.Key != page && terms.Sum(term => term.Count) != 0))
        {
            contents.Refuse(patch.Span, "an object file cannot hold a sum of addresses that lie on different pages; simplify this, or link from the sources");
        }
        else if (steps.Length > MostAdjustments || patch.Terms.Externals.Any(term => term.Symbol.Name == own))
        {
            contents.Refuse(patch.Span, $"an object file can adjust a word by at most {MostAdjustments} labels, none of them external and called '{own}'");
        }

        return steps;
    }

    /// <summary>The words that have values. The header gives the extent of only one run of addresses, so where there are more, each shows its ends.</summary>
    private static SortedDictionary<long, ulong> WordsOf(IEnumerable<CellRun> runs, List<Section> sections, Func<Section, long> addressOf)
    {
        var words = new SortedDictionary<long, ulong>();
        foreach (var section in sections.Where(section => sections.Count > 1 && section.Length > 0))
        {
            words[addressOf(section)] = words[addressOf(section) + section.Length - 1] = 0;
        }

        foreach (var (address, cell) in runs.SelectMany(run => run.Cells.Select((cell, i) => (run.Address + i, cell))))
        {
            words[address] = cell;
        }

        return words;
    }

    private static string Stamp(DateTime time, char separator) =>
        FormattableString.Invariant($"{time.Year:0000}{time.DayOfYear:000},{time.Hour:00}{separator}{time.Minute:00}{separator}{time.Second:00}");

    private static string Place(long address) => Numerals.Hex((ulong)(address / FickellCpu.PageSize), 2) + Hex(address % FickellCpu.PageSize);

    private static string Hex(long value) => Numerals.Hex((ulong)value, 4);
}
