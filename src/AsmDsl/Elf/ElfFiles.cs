using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>What the writers of objects and of executables share.</summary>
internal static class ElfFiles
{
    private const long LargestFile = Limits.ImageBytes * 4L;

    public static ElfFile Create(Machine machine, ElfTarget target, ElfFileType type) =>
        new((ElfArch)target.Number, ElfFileClass.Is32, EncodingOf(machine)) { FileType = type, Flags = target.Flags };

    public static ElfEncoding EncodingOf(Machine machine) => machine.CodeSpace.IsBigEndian ? ElfEncoding.Msb : ElfEncoding.Lsb;

    /// <summary>Adds a section, which takes no room in the file if it has no <paramref name="cells"/>.</summary>
    public static ElfSection AddSection(ElfFile file, string name, SectionKind kind, CellBuffer? cells, long length)
    {
        ElfSection section = cells is null
            ? new ElfNoBitsSection { Size = (ulong)length }
            : new ElfStreamSection(ElfSectionType.ProgBits, StreamOf(cells, length));
        section.Name = name;
        section.Flags = ElfSectionFlags.Alloc | kind switch
        {
            SectionKind.Code => ElfSectionFlags.Executable,
            SectionKind.ReadOnlyData => ElfSectionFlags.None,
            _ => ElfSectionFlags.Write
        };
        return file.Add(section);
    }

    /// <summary>Adds a symbol table. Its local symbols must come first.</summary>
    public static ElfSymbolTable AddSymbols(ElfFile file, IEnumerable<ElfSymbol> symbols)
    {
        var names = new ElfStringTable();
        var table = file.Add(new ElfSymbolTable(isDynamic: false) { Link = names, FileAlignment = 4, VirtualAddressAlignment = 4 });
        table.Entries.AddRange(symbols);
        file.Add(names);
        return table;
    }

    public static byte[] Finish(ElfFile file)
    {
        file.Add(new ElfSectionHeaderStringTable());
        file.Add(new ElfSectionHeaderTable { FileAlignment = 4 });
        using var stream = new MemoryStream();
        file.Write(stream);
        return stream.ToArray();
    }

    /// <summary>Whether some sections are small enough to be written out in full. If not, it says so.</summary>
    public static bool Fit(IEnumerable<long> lengths, LinkedProgram program, DiagnosticBag diagnostics)
    {
        var fits = lengths.Sum() <= LargestFile;
        if (!fits)
        {
            var message = $"the file would take more than {LargestFile >> 20} MiB; move large empty areas to .bss";
            diagnostics.Report(Rules.LimitExceeded, StartOf(program), message);
        }

        return fits;
    }

    /// <summary>Where to report what concerns a whole program.</summary>
    public static SourceSpan StartOf(LinkedProgram program) => new(program.Modules.Count > 0 ? program.Modules[0].Source : null, 0, 0);

    private static MemoryStream StreamOf(CellBuffer cells, long length)
    {
        var bytes = new byte[length];
        cells.Bytes.AsSpan(0, cells.Count).CopyTo(bytes);
        return new MemoryStream(bytes);
    }
}
