using System.Diagnostics.CodeAnalysis;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Text;
using LibObjectFile.Elf;
using static System.FormattableString;

namespace AsmDsl.Elf;

/// <summary>Reads an ELF object or static executable as a module.</summary>
/// <remarks>Whatever is wrong with a file is thrown as <see cref="InvalidDataException"/>, and becomes its one diagnostic.</remarks>
internal sealed class ElfLoader
{
    private const int LargestAlignment = 1 << 24;
    private const string Damaged = "this ELF file is damaged or cut short; build it again";

    private readonly Machine machine;
    private readonly byte[] content;
    private readonly SourceSpan span;
    private readonly ObjectModule module;
    private readonly Dictionary<ElfSection, Section> sections = [];

    private ElfLoader(Machine machine, string path, byte[] content, DiagnosticBag diagnostics)
    {
        this.machine = machine;
        this.content = content;
        span = new SourceSpan(new SourceText(path, string.Empty), 0, 0);
        module = new ObjectModule(new SymbolTable(machine.Dialect, diagnostics)) { Name = path };
    }

    private ElfTarget Target => machine.Elf!;

    public static ObjectModule Load(Machine machine, string path, byte[] content, DiagnosticBag diagnostics)
    {
        var loader = new ElfLoader(machine, path, content, diagnostics);
        try
        {
            loader.Read();
            return loader.module;
        }
        catch (InvalidDataException problem)
        {
            diagnostics.Report(Rules.DamagedObject, loader.span, problem.Message);
            return new ObjectModule(new SymbolTable(machine.Dialect, diagnostics)) { IsIncomplete = true, IsCutShort = true };
        }
    }

    private static void Require([DoesNotReturnIf(false)] bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private static long AlignmentOf(ulong bytes) => (long)Math.Clamp(bytes, 1, LargestAlignment);

    private static SectionKind KindOf(ElfSection section) => section switch
    {
        { Type: ElfSectionType.NoBits } => SectionKind.Zeroed,
        _ when section.Flags.HasFlag(ElfSectionFlags.Executable) => SectionKind.Code,
        _ when section.Flags.HasFlag(ElfSectionFlags.Write) => SectionKind.Data,
        _ => SectionKind.ReadOnlyData,
    };

    /// <summary>Nothing here unwinds a stack, so the tables for that are not loaded.</summary>
    private static bool IsLoaded(ElfSection section)
    {
        var name = section.Name.Value ?? string.Empty;
        var isForUnwinding = name == ".eh_frame" || name.StartsWith(".ARM.ex", StringComparison.Ordinal);
        return section.Flags.HasFlag(ElfSectionFlags.Alloc) && !isForUnwinding;
    }

    private void Read()
    {
        CheckHeader();
        var file = Parse();
        if (file.FileType == ElfFileType.Relocatable)
        {
            ReadObject(file);
            return;
        }

        var isDynamic = file.Segments.Any(segment => segment.Type == ElfSegmentTypeCore.Dynamic);
        Require(
            file.FileType == ElfFileType.Executable && !isDynamic,
            "this ELF file is no object or static executable; link it with -static");
        ReadExecutable(file);
    }

    private void CheckHeader()
    {
        Require(machine.Elf is not null, $"this is an ELF file, which {machine.Id} does not read");

        var number = ElfFormat.MachineOf(content);
        var wanted = machine.Elf.Number;
        Require(
            number == wanted,
            Invariant($"this ELF file is for machine {number}, but {machine.Id} is {wanted}; build it for that 32-bit processor"));

        // The word size and the byte order follow the four bytes of the magic number.
        Require(
            content is [_, _, _, _, (byte)ElfFileClass.Is32, var order, ..] && order == (byte)ElfFiles.EncodingOf(machine),
            $"this ELF file does not have the word size and byte order of {machine.Id}");
        Require(new ElfTables(content).FitTheFile(), Damaged);
    }

    private ElfFile Parse()
    {
        try
        {
            return ElfFile.Read(new MemoryStream(content), new ElfReaderOptions { UseSubStream = true });
        }
        catch (Exception problem) when (problem is not InvalidDataException)
        {
            // The library reports damage with exceptions of many types.
            throw new InvalidDataException(Damaged, problem);
        }
    }

    private void ReadExecutable(ElfFile file)
    {
        foreach (var segment in file.Segments.Where(segment => segment.Type == ElfSegmentTypeCore.Load))
        {
            var isCode = (segment.Flags.Value & (uint)ElfSegmentFlagsCore.Executable) != 0;
            var name = isCode ? ".text" : ".data";
            var kind = isCode ? SectionKind.Code : SectionKind.Data;
            AddSection(name, kind, (long)segment.VirtualAddress, segment.Position, segment.Size, segment.SizeInMemory);
        }

        module.Entry = new Argument(new NumberExpr((long)file.EntryPointAddress), span);
        module.IsMain = true;

        // Global symbols go first, so that one keeps its name when a local symbol has the same.
        var symbols = file.Sections.OfType<ElfSymbolTable>()
            .SelectMany(table => table.Entries)
            .Where(symbol => !symbol.SectionLink.IsEmpty)
            .OrderBy(symbol => symbol.Bind == ElfSymbolBind.Local);
        foreach (var symbol in symbols)
        {
            var home = symbol.SectionLink.IsSpecial ? null : SectionAt(symbol.Value);
            var value = (long)symbol.Value;
            Define(symbol, home is null ? new NumberExpr(value) : new PlaceExpr(home, value - home.Origin!.Value));
        }
    }

    private Section? SectionAt(ulong address) =>
        module.Sections.Find(section => address - (ulong)section.Origin!.Value < (ulong)section.Length);

    private void ReadObject(ElfFile file)
    {
        ReadSections(file);
        var values = ReadSymbols(file);
        foreach (var table in file.Sections.OfType<ElfRelocationTable>())
        {
            if (file.Sections.ElementAtOrDefault(table.Info.GetIndex()) is { } patched && sections.TryGetValue(patched, out var section))
            {
                var hasAddends = table.IsRelocationWithAddends;
                Require(hasAddends || !Target.HasAddends, "this ELF file has relocations without addends, which are not supported");
                table.Entries.ForEach(relocation => AddFixup(section, relocation, hasAddends, values));
            }
        }
    }

    private void ReadSections(ElfFile file)
    {
        foreach (var source in file.Sections.Where(IsLoaded))
        {
            var kind = KindOf(source);
            var stored = kind == SectionKind.Zeroed ? 0 : source.Size;
            var section = AddSection(source.Name.Value ?? string.Empty, kind, origin: null, source.Position, stored, source.Size);
            section.Alignment = AlignmentOf(source.VirtualAddressAlignment);
            sections[source] = section;
        }
    }

    /// <summary>Defines an object's symbols, global ones first, and returns what each stands for, by its number in the file.</summary>
    private Expr[] ReadSymbols(ElfFile file)
    {
        var symbols = file.Sections.OfType<ElfSymbolTable>().FirstOrDefault()?.Entries ?? [];
        var values = new Expr[symbols.Count];
        foreach (var (index, symbol) in symbols.Index().OrderBy(entry => entry.Item.Bind == ElfSymbolBind.Local))
        {
            values[index] = ValueOf(symbol);
        }

        return values;
    }

    /// <summary>Adds a section of <paramref name="length"/> bytes, whose first <paramref name="stored"/> are in the file.</summary>
    private Section AddSection(string name, SectionKind kind, long? origin, ulong position, ulong stored, ulong length)
    {
        var isInsideFile = stored == 0 || (stored <= length && position + stored <= (ulong)content.Length);
        Require(isInsideFile, $"this ELF file is damaged: {name} lies outside it");
        Require(
            module.Sections.Sum(other => other.Stored) + (long)stored <= Limits.ImageBytes,
            $"the code and data of one file may take at most {Limits.ImageBytes >> 20} MiB");
        var space = kind == SectionKind.Code ? machine.CodeSpace : machine.DataSpace;
        var section = new Section(name, kind, space, origin) { Span = span, Position = (long)length, Stored = (long)stored };
        var bytes = stored == 0 ? [] : content.AsSpan((int)position, (int)stored).ToArray();
        section.Cells.CopyFrom(new CellBuffer(space, bytes), 0);
        module.Sections.Add(section);
        return section;
    }

    private Expr ValueOf(ElfSymbol symbol)
    {
        if (symbol.SectionLink == ElfSectionLink.SectionCommon)
        {
            // Each file that declares a common block makes room for it, and the linker keeps one. Its value is its alignment.
            var common = AddSection(".bss", SectionKind.Zeroed, origin: null, position: 0, stored: 0, symbol.Size);
            common.Alignment = AlignmentOf(symbol.Value);
            var value = Define(symbol with { Bind = ElfSymbolBind.Weak }, new PlaceExpr(common, 0));
            common.IsCommon = value is SymbolExpr;
            return value;
        }

        if (symbol.SectionLink.IsEmpty)
        {
            return symbol.Name.IsEmpty ? NumberExpr.Zero : Import(symbol.Name.Value, isWeak: symbol.Bind == ElfSymbolBind.Weak);
        }

        if (symbol.SectionLink.Section is { } home && sections.TryGetValue(home, out var section))
        {
            return Define(symbol, new PlaceExpr(section, (long)symbol.Value));
        }

        return Define(symbol, new NumberExpr((int)symbol.Value));
    }

    private SymbolExpr Import(string name, bool isWeak)
    {
        var imported = module.Symbols.Get(name);
        if (isWeak)
        {
            imported.Visibility = Visibility.Weak;
        }

        return new SymbolExpr(imported, span);
    }

    /// <summary>Gives a name its value, unless an earlier symbol has that name, and returns what a use of it stands for.</summary>
    private Expr Define(ElfSymbol symbol, Expr value)
    {
        var isUnnamed = symbol.Name.IsEmpty || symbol.Type is ElfSymbolType.File or ElfSymbolType.Section;
        if (isUnnamed || module.Symbols.Find(symbol.Name.Value) is not null)
        {
            return value;
        }

        if (symbol.Bind == ElfSymbolBind.Local && Target.IsMarker(symbol.Name.Value))
        {
            return Target.RefuseMarker(symbol.Name.Value) is { } reason ? throw new InvalidDataException(reason) : value;
        }

        var defined = module.Symbols.Define(symbol.Name.Value, value, span);
        defined.Visibility = symbol.Bind switch
        {
            ElfSymbolBind.Local => Visibility.Local,
            ElfSymbolBind.Weak => Visibility.Weak,
            _ => Visibility.Exported,
        };
        defined.Size = (long)symbol.Size;
        return new SymbolExpr(defined, span);
    }

    private void AddFixup(Section section, ElfRelocation relocation, bool hasAddend, Expr[] values)
    {
        var type = relocation.Type.Value;
        var kind = Target.Relocations.FirstOrDefault(candidate => candidate.Type == type);
        Require(
            kind is not null,
            Invariant($"relocations of type {type} are not supported; compile with -fno-pic, or give the assembly source instead"));
        Require(
            relocation.SymbolIndex < values.Length && relocation.Offset + (ulong)kind.Bytes <= (ulong)section.Stored,
            $"this ELF file is damaged: a relocation lies outside {section.Name}");

        if (kind.Width > 0)
        {
            var offset = (long)relocation.Offset;
            var addend = hasAddend ? (int)relocation.Addend : kind.AddendIn(kind.Get(section.Cells, offset));
            var value = values[relocation.SymbolIndex] + new NumberExpr(kind.IgnoresAddend ? 0 : addend);
            module.Fixups.Add(new ElfFixup(section, offset, kind, value, span));
        }
    }
}
