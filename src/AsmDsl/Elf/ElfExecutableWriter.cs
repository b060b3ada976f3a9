using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>Writes a static executable. Segments that share a page are loaded together, and all are writable, as in the simulator.</summary>
internal static class ElfExecutableWriter
{
    public static byte[] Write(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics)
    {
        var (image, segments) = (program.Image, program.Image.Segments.ToList());
        if (image.Entry is not { } entry)
        {
            var names = string.Join(" or ", program.Machine.Linking.EntryNames);
            diagnostics.Report(Rules.UndefinedSymbol, ElfFiles.StartOf(program),
                $"an executable needs an entry, but no label is called {names}; add one, or write an object file");
            return [];
        }

        if (!ElfFiles.Fit(segments.Where(segment => segment.Kind != SectionKind.Zeroed).Select(segment => segment.Length), program, diagnostics))
        {
            return [];
        }

        target.CheckExecutable?.Invoke(program, diagnostics);
        if (target.StartUp(image) is { } source)
        {
            var options = new LinkOptions(Bits.AlignUp((long)image.EndOf(program.Machine.DataSpace), target.PageSize));
            segments.Add(Toolchain.Build(program.Machine, [new SourceText("start-up", source)], diagnostics, options: options)
                .Image.Segments[0] with
            { Name = ".start" });
            entry = segments[^1].Address;
        }

        var file = ElfFiles.Create(program.Machine, target, ElfFileType.Executable);
        file.EntryPointAddress = entry;
        var sections = new Dictionary<Segment, ElfSection>();
        GroupByPage(segments, target.PageSize).ForEach(group => AddLoad(file, group, target.PageSize, sections));

        ElfFiles.AddSymbols(file, image.Symbols.OrderBy(symbol => symbol.IsExported).Select(symbol => new ElfSymbol
        {
            Name = symbol.Name,
            Value = (uint)symbol.Value,
            Bind = symbol.IsExported ? ElfSymbolBind.Global : ElfSymbolBind.Local,
            SectionLink = symbol.Space is { } space && image.SegmentAt(space, (ulong)symbol.Value) is { } home ? sections[home] : ElfSectionLink.SectionAbsolute,
        }));
        return ElfFiles.Finish(file);
    }

    private static List<List<Segment>> GroupByPage(List<Segment> segments, int page)
    {
        var groups = new List<List<Segment>>();
        foreach (var segment in segments.OrderBy(segment => segment.Address))
        {
            if (groups is [.., [.., var last]] && (long)segment.Address < Bits.AlignUp((long)last.End, page))
            {
                groups[^1].Add(segment);
            }
            else
            {
                groups.Add([segment]);
            }
        }

        return groups;
    }

    /// <summary>Adds some sections, and the header that loads them from the start of their first page.</summary>
    private static void AddLoad(ElfFile file, List<Segment> group, int page, Dictionary<Segment, ElfSection> sections)
    {
        var (start, first) = (group[0].Address / (ulong)page * (ulong)page, file.Content.Count);
        var (stored, next) = (group.FindLastIndex(segment => segment.Kind != SectionKind.Zeroed) + 1, start);
        ElfContent? last = null;
        for (var i = 0; i < group.Count; i++)
        {
            var segment = group[i];
            Pad(file, i < stored ? (long)(segment.Address - next) : 0);
            var section = sections[segment] = ElfFiles.AddSection(file, segment.Name, segment.Kind, i < stored ? segment.Cells : null, segment.Length);
            section.VirtualAddress = segment.Address;
            (last, next) = i < stored ? (section, segment.End) : (last, next);
        }

        file.Content[first].FileAlignment = (uint)page;
        file.Segments.Add(new ElfSegment
        {
            Type = ElfSegmentTypeCore.Load,
            Flags = ElfSegmentFlagsCore.Readable | ElfSegmentFlagsCore.Writable | (group.Exists(segment => segment.Kind == SectionKind.Code)
                ? ElfSegmentFlagsCore.Executable : 0),
            Range = last is null ? default : new ElfContentRange(file.Content[first], 0, last, 0),
            VirtualAddress = start,
            PhysicalAddress = start,
            SizeInMemory = group[^1].End - start,
            VirtualAddressAlignment = (ulong)page,
        });
    }

    private static void Pad(ElfFile file, long bytes)
    {
        if (bytes > 0)
        {
            file.Add(new ElfStreamContentData(new MemoryStream(new byte[bytes])));
        }
    }
}
