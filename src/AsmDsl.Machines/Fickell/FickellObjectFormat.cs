using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The FICKELL assembler's object file (H, L, T, M and E records), or its linker's load module (H, T and E).</summary>
internal sealed class FickellObjectFormat(bool isRelocatable) : ObjectFormat
{
    public const string Assembler = "FICKELL-ASM";
    public const string Linker = "FICKELL-LLM";

    /// <summary>
    /// The records do not say whether a word is an instruction or an address constant. Its high half does, since that is all zeros or
    /// all ones in a constant. An ADD to register 0 can look so too, and gets this bit, which it does not use, until it is linked.
    /// </summary>
    public const long InstructionMark = 1 << 19;

    private const string Version = "0001";
    private const int AdjustmentsPerRecord = 4;
    private const int MostAdjustments = 15;

    public override string Name => isRelocatable ? "obj" : "load";

    public override bool IsRelocatable => isRelocatable;

    public static bool IsConstant(long word) => word >> 16 is 0 or 0xFFFF;

    /// <summary>The page with which a field moves. A single address names its own; anything else moves with the module's start.</summary>
    public static long PageFor(long value, long moves, long firstPage) =>
        moves == 1 && value is >= 0 and < FickellCpu.MemorySize ? value / FickellCpu.PageSize : firstPage;

    public override bool Recognizes(string path, byte[] content) =>
        RecordReader.HasObjectName(path) || (RecordReader.FirstLine(content) is ['H', ':', ..] line && line.Count(c => c == ':') > 4);

    public override IReadOnlyList<ObjectModule> Read(Machine machine, string path, byte[] content, DiagnosticBag diagnostics) =>
        new FickellObjectReader(machine, diagnostics).Read(path, content);

    public override byte[] Write(LinkedProgram program, DiagnosticBag diagnostics)
    {
        var modules = program.Modules.Where(module => module.Sections.Count > 0).ToList();
        var time = program.Options.Timestamp.UtcDateTime;
        var records = isRelocatable && modules.Count > 0
            ? modules.SelectMany(module => ObjectFile(module, time, diagnostics))
            : LoadModule(program, time);
        return Encoding.UTF8.GetBytes(string.Concat(records.Select(record => record + "\n")));
    }

    private static IEnumerable<string> LoadModule(LinkedProgram program, DateTime time)
    {
        var name = ModuleContents.NameOf(program.Modules is [var first, ..] ? first : null);
        var sections = program.Modules.SelectMany(module => module.Sections).ToList();
        var words = WordsOf(ModuleContents.RunsOf(program), sections, section => section.Address!.Value);
        var start = ModuleContents.ExtentOf(program.Image).Start;
        var length = program.Image.Segments.Sum(segment => segment.Length);
        var entry = (long)(program.Image.Entry ?? 0);
        return
        [
            $"H:{name}:{Place(start)}:{Hex(entry)}:{Hex(length)}:{Stamp(time, ',')}:{Linker}:{Version}:{name}",
            .. words.Select(word => $"T:{Place(word.Key)}:{Numerals.Hex(word.Value, 8)}:{name}"),
            $"E:{Hex(words.Count + 2)}:{Hex(words.Count)}:{name}",
        ];
    }

    private static IEnumerable<string> ObjectFile(ObjectModule module, DateTime time, DiagnosticBag diagnostics)
    {
        var name = ModuleContents.NameOf(module);
        var start = FickellLinking.HomeOf(module.Sections[0]);
        var length = module.Sections.Sum(section => section.Length);
        var contents = new ModuleContents(module, FickellLinking.HomeOf, isMovable: true, diagnostics);
        var links = LinkRecords(contents, name, start);
        var (texts, modifications) = WordRecords(contents, name);
        var recordCount = links.Count + texts.Count + modifications.Count + 2;
        return
        [
            $"H:{name}:{Place(start)}:{Hex(length)}:{Hex(EntryOf(contents))}:{Stamp(time, ':')}:{Version}:{Assembler}:{name}",
            .. links,
            .. texts,
            .. modifications,
            $"E:{Hex(recordCount)}:{Hex(links.Count)}:{Hex(texts.Count)}:{Hex(modifications.Count)}:{name}",
        ];
    }

    // The module's own name is always an entry.
    private static List<string> LinkRecords(ModuleContents contents, string name, long start)
    {
        var links = contents.Exports.Select(export => (export.Symbol.Name, export.Address)).ToList();
        if (!links.Exists(link => link.Name == name))
        {
            links.Insert(0, (name, start));
        }

        return links.ConvertAll(link => $"L:{link.Name}:{Place(link.Address)}:{name}");
    }

    private static (List<string> Texts, List<string> Modifications) WordRecords(ModuleContents contents, string name)
    {
        var patches = contents.Patches.ToLookup(patch => patch.Address);
        var texts = new List<string>();
        var modifications = new List<string>();
        foreach (var word in WordsOf(contents.Runs, contents.Module.Sections, FickellLinking.HomeOf))
        {
            var patch = patches[word.Key].FirstOrDefault();
            var adjustments = patch is null ? [] : Adjustments(contents, patch, name);
            var flag = FlagOf(patch);
            var steps = flag == 'M' ? adjustments : [];
            var looksLikeConstant = flag == 'M' && patch!.Field == FickellAddress.PageAndS && IsConstant((long)word.Value);
            var value = looksLikeConstant ? word.Value | InstructionMark : word.Value;
            texts.Add($"T:{Place(word.Key)}:{Numerals.Hex(value, 8)}:{flag}:{Numerals.Hex((ulong)steps.Length)}:{name}");
            for (var done = 0; done < steps.Length; done += AdjustmentsPerRecord)
            {
                modifications.Add($"M:{Place(word.Key)}:{string.Join(":", steps.Skip(done).Take(AdjustmentsPerRecord))}:{name}");
            }
        }

        return (texts, modifications);
    }

    /// <summary>A for an absolute word, R for one that moves with its module, and M for one that M records adjust.</summary>
    private static char FlagOf(Patch? patch) => patch switch
    {
        null or { Terms.IsAbsolute: true } => 'A',
        { Terms: { Moves: 1, Externals: [] } } => 'R',
        _ => 'M',
    };

    private static long EntryOf(ModuleContents contents)
    {
        var module = contents.Module;
        var firstSection = module.Sections.Find(section => section.Length > 0) ?? module.Sections[0];
        return module.Entry?.Number ?? contents.Entry ?? FickellLinking.HomeOf(firstSection);
    }

    private static string[] Adjustments(ModuleContents contents, Patch patch, string own)
    {
        var page = PageFor(patch.Value, patch.Terms.Moves, FickellLinking.PageOf(contents.Module.Sections[0]));
        string[] steps = [.. patch.Steps.Select(step => $"{(step.Subtracts ? '-' : '+')}:{step.Name ?? own}")];
        var movesWithAnotherPage = patch.Terms.Places
            .GroupBy(place => FickellLinking.PageOf(place.Section))
            .Any(terms => terms.Key != page && terms.Sum(term => term.Count) != 0);
        if (movesWithAnotherPage)
        {
            contents.Refuse(patch.Span,
                "an object file cannot hold a sum of addresses that lie on different pages; simplify this, or link from the sources");
        }
        else if (steps.Length > MostAdjustments || patch.Terms.Externals.Any(term => term.Symbol.Name == own))
        {
            contents.Refuse(patch.Span,
                $"an object file can adjust a word by at most {MostAdjustments} labels, none of them external and called '{own}'");
        }

        return steps;
    }

    /// <summary>
    /// The words that have values. The header gives the extent of only one run of addresses, so where there are more, each shows its ends.
    /// </summary>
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

    private static string Stamp(DateTime time, char separator) => FormattableString.Invariant(
        $"{time.Year:0000}{time.DayOfYear:000},{time.Hour:00}{separator}{time.Minute:00}{separator}{time.Second:00}");

    private static string Place(long address) =>
        Numerals.Hex((ulong)(address / FickellCpu.PageSize), 2) + Hex(address % FickellCpu.PageSize);

    private static string Hex(long value) => Numerals.Hex((ulong)value, 4);
}
