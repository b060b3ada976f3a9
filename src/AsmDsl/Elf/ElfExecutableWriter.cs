using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>
/// Writes a static executable. Segments that share a page are loaded together, and all are writable, as in the simulator.
/// </summary>
internal static class ElfExecutableWriter
{
    public static byte[] Write(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics)
    {
        var image = program.Image;
        var segments = image.Segments.ToList();
        if (image.Entry is not { } entry)
        {
            var names = string.Join(" or ", program.Machine.Linking.EntryNames);
            diagnostics.Report(Rules.UndefinedSymbol, ElfFiles.StartOf(program),
                $"an executable needs an entry, but no label is called {names}; add one, or write an object file");
            return [];
        }

        var stored = segments.Where(segment => segment.Kind != SectionKind.Zeroed);
        if (!ElfFiles.Fit(stored.Select(segment => segment.Length), program, diagnostics))
        {
            return [];
        }

        target.CheckExecutable?.Invoke(program, diagnostics);
        if (target.StartUp(image) is { } source)
        {
            var startUp = AssembleStartUp(source, program, target, diagnostics);
            segments.Add(startUp);
            entry = startUp.Address;
        }

        var file = ElfFiles.Create(program.Machine, target, ElfFileType.Executable);
        file.EntryPointAddress = entry;
        var sections = new Dictionary<Segment, ElfSection>();
        foreach (var group in GroupByPage(segments, target.PageSize))
        {
            AddLoad(file, group, target.PageSize, sections);
        }

        ElfFiles.AddSymbols(file, image.Symbols.OrderBy(symbol => symbol.IsExported).Select(symbol => Describe(symbol, image, sections)));
        return ElfFiles.Finish(file);
    }

    /// <summary>Assembles the code that calls the program's entry, on a page of its own after the program.</summary>
    private static Segment AssembleStartUp(string source, LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics)
    {
        var address = Bits.AlignUp((long)program.Image.EndOf(program.Machine.DataSpace), target.PageSize);
        var text = new SourceText("start-up", source);
        var startUp = Toolchain.Build(program.Machine, [text], diagnostics, options: new LinkOptions(address));
        return startUp.Image.Segments[0] with { Name = ".start" };
    }

    private static ElfSymbol Describe(ImageSymbol symbol, Image image, Dictionary<Segment, ElfSection> sections)
    {
        var home = symbol.Space is null ? null : image.SegmentAt(symbol.Space, (ulong)symbol.Value);
        return new ElfSymbol
        {
            Name = symbol.Name,
            Value = (uint)symbol.Value,
            Bind = symbol.IsExported ? ElfSymbolBind.Global : ElfSymbolBind.Local,
            SectionLink = home is null ? ElfSectionLink.SectionAbsolute : sections[home],
        };
    }

    private static List<List<Segment>> GroupByPage(List<Segment> segments, int page)
    {
        var groups = new List<List<Segment>>();
        foreach (var segment in segments.OrderBy(segment => segment.Address))
        {
            var sharesPage = groups is [.., [.., var previous]] && (long)segment.Address < Bits.AlignUp((long)previous.End, page);
            if (!sharesPage)
            {
                groups.Add([]);
            }

            groups[^1].Add(segment);
        }

        return groups;
    }

    /// <summary>Adds some sections, and the header that loads them from the start of their first page.</summary>
    private static void AddLoad(ElfFile file, List<Segment> group, int page, Dictionary<Segment, ElfSection> sections)
    {
        var start = group[0].Address / (ulong)page * (ulong)page;
        var firstIndex = file.Content.Count;

        // The file mirrors memory up to the last segment that has contents. The loader supplies the zeros after that.
        var storedCount = group.FindLastIndex(segment => segment.Kind != SectionKind.Zeroed) + 1;
        var storedEnd = start;
        foreach (var segment in group.Take(storedCount))
        {
            Pad(file, (long)(segment.Address - storedEnd));
            AddSection(segment, segment.Cells);
            storedEnd = segment.End;
        }

        foreach (var segment in group.Skip(storedCount))
        {
            AddSection(segment, cells: null);
        }

        var first = file.Content[firstIndex];
        first.FileAlignment = (uint)page;
        var execute = group.Exists(segment => segment.Kind == SectionKind.Code) ? ElfSegmentFlagsCore.Executable : 0;
        file.Segments.Add(new ElfSegment
        {
            Type = ElfSegmentTypeCore.Load,
            Flags = ElfSegmentFlagsCore.Readable | ElfSegmentFlagsCore.Writable | execute,
            Range = storedCount == 0 ? default : new ElfContentRange(first, 0, sections[group[storedCount - 1]], 0),
            VirtualAddress = start,
            PhysicalAddress = start,
            SizeInMemory = group[^1].End - start,
            VirtualAddressAlignment = (ulong)page,
        });

        void AddSection(Segment segment, CellBuffer? cells)
        {
            var section = ElfFiles.AddSection(file, segment.Name, segment.Kind, cells, segment.Length);
            section.VirtualAddress = segment.Address;
            sections[segment] = section;
        }
    }

    private static void Pad(ElfFile file, long bytes)
    {
        if (bytes > 0)
        {
            file.Add(new ElfStreamContentData(new MemoryStream(new byte[bytes])));
        }
    }
}
