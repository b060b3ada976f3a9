using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>Writes a relocatable object. The sections of one name, from all the modules, become one.</summary>
internal sealed class ElfObjectWriter(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics)
{
    private readonly ElfFile file = ElfFiles.Create(program.Machine, target, ElfFileType.Relocatable);
    private readonly List<Joined> joined = [];
    private readonly Dictionary<Section, (Joined Whole, long Offset)> homes = [];
    private readonly Dictionary<string, uint> globals = [];
    private readonly Dictionary<Symbol, LinearValue?> known = [];

    public static byte[] Write(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics) => new ElfObjectWriter(program, target, diagnostics).Write();

    private static IEnumerable<(Operand Operand, Argument Argument)> FieldsOf(Fixup fixup) => fixup is InstructionFixup { Statement: var statement }
        ? fixup.Fields.Union(statement.Form.Operands.Zip(statement.Arguments).Where(field => field.First is RelativeOperand))
        : fixup.Fields;

    private byte[] Write()
    {
        var sections = program.Modules.SelectMany(module => module.Sections).ToList();
        if (!ElfFiles.Fit(sections.Where(section => section.Kind != SectionKind.Zeroed).Select(section => section.Length), program, diagnostics))
        {
            return [];
        }

        // The symbol of a section has the section's number, so the symbols are counted before any relocation names one.
        foreach (var parts in sections.GroupBy(section => section.Name))
        {
            Join([.. parts]);
        }

        var named = Symbols().ToList();
        for (var i = 0; i < named.Count; i++)
        {
            if (named[i].Symbol.Bind != ElfSymbolBind.Local)
            {
                globals[named[i].Symbol.Name.Value] = (uint)(1 + joined.Count + i);
            }
        }

        foreach (var fixup in program.Modules.SelectMany(module => module.Fixups))
        {
            foreach (var (operand, argument) in FieldsOf(fixup).Where(field => field.Operand.Width > 0))
            {
                Relocate(fixup, operand, argument);
            }
        }

        return diagnostics.HasErrors ? [] : Finish(named);
    }

    private void Join(Section[] parts)
    {
        var whole = new Joined(parts[0], (uint)joined.Count + 1, parts.Max(part => part.Alignment));
        foreach (var part in parts)
        {
            var offset = Bits.AlignUp(whole.Length, part.Alignment);
            (homes[part], whole.Length) = ((whole, offset), offset + part.Length);
            whole.Cells.CopyFrom(part.Cells, offset);
        }

        joined.Add(whole);
    }

    /// <summary>The named symbols, local ones first. What the assembler's own <c>.L</c> names stand for is left out, as GNU as leaves it out.</summary>
    private IEnumerable<(ElfSymbol Symbol, Joined? Home)> Symbols()
    {
        var all = program.Modules.SelectMany(module => module.Symbols.All).Where(symbol => (symbol.Definition ?? symbol) == symbol).ToList();
        var isLocal = all.ToLookup(symbol => symbol.Visibility == Visibility.Local && symbol.Value is not null);
        foreach (var symbol in isLocal[true].Where(symbol => !symbol.Name.StartsWith(".L", StringComparison.Ordinal))
            .Concat(isLocal[false].DistinctBy(symbol => symbol.Name)))
        {
            var bind = symbol.Visibility == Visibility.Weak ? ElfSymbolBind.Weak : symbol.Value is null || symbol.Visibility != Visibility.Local
                ? ElfSymbolBind.Global : ElfSymbolBind.Local;
            var entry = new ElfSymbol { Name = symbol.Name, Bind = bind, Size = (ulong)symbol.Size };
            switch (symbol.Value is null ? null : LinearValue.Of(symbol.Value, known))
            {
                case null when symbol.Value is null:
                    yield return (entry, null);
                    break;
                case { Terms.Count: 0 } number:
                    yield return (entry with { Value = (uint)number.Number, SectionLink = ElfSectionLink.SectionAbsolute }, null);
                    break;
                case { Terms.Count: 1 } place when place.Terms.Single() is (Section section, 1):
                    yield return (entry with { Value = (uint)(homes[section].Offset + place.Number) }, homes[section].Whole);
                    break;
                case var _ when bind != ElfSymbolBind.Local:
                    diagnostics.Report(Rules.BadExpression, symbol.Span,
                        $"an object file cannot export '{symbol.Name}', which is neither a number nor a place in this file");
                    break;
            }
        }
    }

    private void Relocate(Fixup fixup, Operand operand, Argument argument)
    {
        var function = argument.Payload is UnaryExpr { Function: var outer } && target.Relocations.Any(kind => kind.Function == outer) ? outer : null;
        var here = LinearValue.Of(fixup.Offset, fixup.Section);
        var value = LinearValue.Of(function is null ? argument.Value : ((UnaryExpr)argument.Value).Operand, known);
        value = operand is RelativeOperand ? value?.Plus(here, -1) : value;
        if (value is { Terms.Count: 0 })
        {
            return;
        }

        // A value from which this section's address is taken is relative to the field.
        var isRelative = value?.Terms.GetValueOrDefault(fixup.Section) == -1;
        value = isRelative ? value!.Plus(here, 1) : value;
        var kind = target.Relocations.FirstOrDefault(kind =>
            kind.Function == function && kind.Width == operand.Width && kind.IsRelative == isRelative && (kind.Shift > 0) == (operand is RelativeOperand));
        if (kind is null || value is null || value.Terms.Count > 1 || value.Terms.Values.Any(times => times != 1))
        {
            diagnostics.Report(Rules.BadExpression, argument.Span,
                "an object file cannot hold this value, which depends on addresses; use one symbol plus a constant, or write an executable");
            return;
        }

        var (symbol, addend) = value.Terms.Keys.FirstOrDefault() switch
        {
            Section section => (homes[section].Whole.Number, homes[section].Offset),
            Symbol later => (globals.GetValueOrDefault(later.Name), 0),
            _ => (0U, 0L),
        };
        var (whole, offset) = homes[fixup.Section];
        kind.Put(whole.Cells, offset + fixup.Offset, 0);
        whole.Relocations.Add(new ElfRelocation((ulong)(offset + fixup.Offset), new ElfRelocationType(file.Arch, kind.Type), symbol, (int)(addend + value.Number)));
    }

    private byte[] Finish(List<(ElfSymbol Symbol, Joined? Home)> named)
    {
        var sections = joined.ToDictionary(whole => whole, whole =>
            ElfFiles.AddSection(file, whole.First.Name, whole.First.Kind, whole.First.Kind == SectionKind.Zeroed ? null : whole.Cells, whole.Length));
        var table = ElfFiles.AddSymbols(file, joined
            .Select(whole => new ElfSymbol { Type = ElfSymbolType.Section, SectionLink = sections[whole] })
            .Concat(named.Select(entry => entry.Home is null ? entry.Symbol : entry.Symbol with { SectionLink = sections[entry.Home] })));
        foreach (var (whole, section) in sections)
        {
            // Data is placed on a doubleword here whether or not it asks, and programs come to rely on that.
            section.VirtualAddressAlignment = (ulong)Math.Max(whole.Alignment, whole.First.Kind == SectionKind.Code ? 4 : 8);
            if (whole.Relocations.Count > 0)
            {
                file.Add(new ElfRelocationTable
                {
                    Name = ".rela" + whole.First.Name,
                    Link = table,
                    Info = section,
                    Flags = ElfSectionFlags.InfoLink,
                    FileAlignment = 4
                }).Entries.AddRange(whole.Relocations);
            }
        }

        return ElfFiles.Finish(file);
    }

    private sealed class Joined(Section first, uint number, long alignment)
    {
        public Section First { get; } = first;

        public uint Number { get; } = number;

        public long Alignment { get; } = alignment;

        public long Length { get; set; }

        public CellBuffer Cells { get; } = new(first.Space);

        public List<ElfRelocation> Relocations { get; } = [];
    }
}
