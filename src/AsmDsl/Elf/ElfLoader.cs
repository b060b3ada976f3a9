using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>Reads an ELF object or static executable as a module.</summary>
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
        (this.machine, this.content, span) = (machine, content, new SourceSpan(new SourceText(path, string.Empty), 0, 0));
        module = new ObjectModule(new SymbolTable(machine.Dialect, diagnostics)) { Name = path };
    }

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

    private static void Require(bool holds, string otherwise)
    {
        if (!holds)
        {
            throw new InvalidDataException(otherwise);
        }
    }

    private void Read()
    {
        var number = ElfFormat.MachineOf(content);
        Require(machine.Elf is not null, $"this is an ELF file, which {machine.Id} does not read");
        Require(number == machine.Elf!.Number,
            FormattableString.Invariant($"this ELF file is for machine {number}, but {machine.Id} is {machine.Elf.Number}; build it for that 32-bit processor"));
        Require(content is [_, _, _, _, (byte)ElfFileClass.Is32, var order, ..] && order == (byte)(machine.CodeSpace.IsBigEndian ? ElfEncoding.Msb : ElfEncoding.Lsb),
            $"this ELF file does not have the word size and byte order of {machine.Id}");
        Require(new ElfTables(content).FitTheFile(), Damaged);
        var file = Parse();
        if (file.FileType == ElfFileType.Relocatable)
        {
            ReadObject(file);
            return;
        }

        Require(file.FileType == ElfFileType.Executable && !file.Segments.Any(segment => segment.Type == ElfSegmentTypeCore.Dynamic),
            "this ELF file is no object or static executable; link it with -static");
        foreach (var segment in file.Segments.Where(segment => segment.Type == ElfSegmentTypeCore.Load))
        {
            var isCode = (segment.Flags.Value & (uint)ElfSegmentFlagsCore.Executable) != 0;
            AddSection(isCode ? ".text" : ".data", isCode ? SectionKind.Code : SectionKind.Data, (long)segment.VirtualAddress, segment.Position, segment.Size,
                segment.SizeInMemory);
        }

        (module.Entry, module.IsMain) = (new Argument(new NumberExpr((long)file.EntryPointAddress), span), true);
        foreach (var symbol in file.Sections.OfType<ElfSymbolTable>().SelectMany(table => table.Entries).Where(symbol => !symbol.SectionLink.IsEmpty)
            .OrderBy(symbol => symbol.Bind == ElfSymbolBind.Local))
        {
            var home = symbol.SectionLink.IsSpecial ? null : module.Sections.Find(section => symbol.Value - (ulong)section.Origin!.Value < (ulong)section.Length);
            Define(symbol, home is null ? new NumberExpr((long)symbol.Value) : new PlaceExpr(home, (long)symbol.Value - home.Origin!.Value));
        }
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

    private void ReadObject(ElfFile file)
    {
        foreach (var section in file.Sections.Where(section => section.Flags.HasFlag(ElfSectionFlags.Alloc) && section.Name.Value != ".eh_frame"))
        {
            var kind = section.Type == ElfSectionType.NoBits ? SectionKind.Zeroed
                : section.Flags.HasFlag(ElfSectionFlags.Executable) ? SectionKind.Code
                : section.Flags.HasFlag(ElfSectionFlags.Write) ? SectionKind.Data
                : SectionKind.ReadOnlyData;
            sections[section] = AddSection(section.Name.Value ?? string.Empty, kind, null, section.Position, kind == SectionKind.Zeroed ? 0 : section.Size,
                section.Size);
            sections[section].Alignment = AlignmentOf(section.VirtualAddressAlignment);
        }

        var symbols = file.Sections.OfType<ElfSymbolTable>().FirstOrDefault()?.Entries ?? [];
        var values = new Expr[symbols.Count];
        foreach (var i in Enumerable.Range(0, symbols.Count).OrderBy(i => symbols[i].Bind == ElfSymbolBind.Local))
        {
            values[i] = ValueOf(symbols[i]);
        }

        foreach (var table in file.Sections.OfType<ElfRelocationTable>())
        {
            if (file.Sections.ElementAtOrDefault(table.Info.GetIndex()) is { } patched && sections.TryGetValue(patched, out var section))
            {
                Require(table.IsRelocationWithAddends, "this ELF file has relocations without addends, which are not supported");
                table.Entries.ForEach(relocation => AddFixup(section, relocation, values));
            }
        }
    }

    private static long AlignmentOf(ulong bytes) => (long)Math.Clamp(bytes, 1, LargestAlignment);

    private Section AddSection(string name, SectionKind kind, long? origin, ulong position, ulong stored, ulong length)
    {
        Require(stored == 0 || (stored <= length && position + stored <= (ulong)content.Length), $"this ELF file is damaged: {name} lies outside it");
        Require(module.Sections.Sum(other => other.Stored) + (long)stored <= Limits.ImageBytes,
            $"the code and data of one file may take at most {Limits.ImageBytes >> 20} MiB");
        var space = kind == SectionKind.Code ? machine.CodeSpace : machine.DataSpace;
        var section = new Section(name, kind, space, origin) { Span = span, Position = (long)length, Stored = (long)stored };
        section.Cells.CopyFrom(new CellBuffer(space, stored == 0 ? [] : content.AsSpan((int)position, (int)stored).ToArray()), 0);
        module.Sections.Add(section);
        return section;
    }

    private Expr ValueOf(ElfSymbol symbol)
    {
        if (symbol.SectionLink == ElfSectionLink.SectionCommon)
        {
            var common = AddSection(".bss", SectionKind.Zeroed, null, 0, 0, symbol.Size);
            common.Alignment = AlignmentOf(symbol.Value);
            return Define(symbol with { Bind = ElfSymbolBind.Weak }, new PlaceExpr(common, 0));
        }

        return symbol.SectionLink.IsEmpty ? (symbol.Name.IsEmpty ? NumberExpr.Zero : new SymbolExpr(module.Symbols.Get(symbol.Name.Value), span))
            : symbol.SectionLink.Section is { } home && sections.TryGetValue(home, out var section) ? Define(symbol, new PlaceExpr(section, (long)symbol.Value))
            : Define(symbol, new NumberExpr((int)symbol.Value));
    }

    /// <summary>Gives a name its value, unless an earlier symbol has that name, and returns what a use of it stands for.</summary>
    private Expr Define(ElfSymbol symbol, Expr value)
    {
        if (symbol.Name.IsEmpty || symbol.Type is ElfSymbolType.File or ElfSymbolType.Section || module.Symbols.Find(symbol.Name.Value) is not null)
        {
            return value;
        }

        var defined = module.Symbols.Define(symbol.Name.Value, value, span);
        defined.Visibility = symbol.Bind switch { ElfSymbolBind.Local => Visibility.Local, ElfSymbolBind.Weak => Visibility.Weak, _ => Visibility.Exported };
        defined.Size = (long)symbol.Size;
        return new SymbolExpr(defined, span);
    }

    private void AddFixup(Section section, ElfRelocation relocation, Expr[] values)
    {
        var kind = machine.Elf!.Relocations.FirstOrDefault(candidate => candidate.Type == relocation.Type.Value);
        Require(
            kind is not null,
            FormattableString.Invariant($"relocations of type {relocation.Type.Value} are not supported; compile with -fno-pic, or give the assembly source instead"));
        Require(relocation.SymbolIndex < values.Length && relocation.Offset + (ulong)kind!.Bytes <= (ulong)section.Stored,
            $"this ELF file is damaged: a relocation lies outside {section.Name}");
        module.Fixups.Add(new Relocation(section, (long)relocation.Offset, kind!, values[relocation.SymbolIndex] + new NumberExpr((int)relocation.Addend), span));
    }

    private sealed class Relocation(Section section, long offset, ElfRelocationKind kind, Expr value, SourceSpan span) : Fixup(section, offset, span)
    {
        /// <summary>The field as source would have written it, so that it can go into another object file.</summary>
        public override IEnumerable<(Operand Operand, Argument Argument)> Fields
        {
            get
            {
                var whole = kind is { IsRelative: true, Shift: 0 } ? value - new PlaceExpr(Section, Offset) : value;
                var operand = kind.Shift > 0 ? new RelativeOperand("target", kind.Width, RelativeTo.Instruction, 1 << kind.Shift, 32, "target")
                    : ValueOperand.Either("value", kind.Width, "value");
                return [(operand, new Argument(kind.Function is null ? whole : UnaryExpr.Of(kind.Function, whole), Span))];
            }
        }

        public override bool Apply(Encoder encoder)
        {
            var address = Section.Address.GetValueOrDefault() + Offset;
            if (encoder.Evaluator.Evaluate(value, Span) is not { } known)
            {
                return false;
            }

            if (kind.FieldFor(known - (kind.IsRelative ? address : 0)) is not { } field)
            {
                encoder.Diagnostics.Report(Rules.OutOfRange, Span,
                    $"0x{Numerals.Hex((ulong)known & Bits.Mask(32))} does not fit the {kind.Width}-bit field at {Section.Name}+0x{Numerals.Hex((ulong)Offset)}");
                return false;
            }

            kind.Put(Section.Cells, Offset, field);
            return true;
        }
    }
}
