using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>Writes a relocatable object. The sections of one name, from all the modules, become one output section.</summary>
/// <remarks>
/// Relocations name symbols by number, so the order of the symbol table is settled first: the null symbol, one symbol for each output
/// section, the local names, and the global names. A relocation to a place in this file names its section's symbol, with an addend.
/// </remarks>
internal sealed class ElfObjectWriter(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics)
{
    private readonly ElfFile file = ElfFiles.Create(program.Machine, target, ElfFileType.Relocatable);
    private readonly List<OutputSection> outputs = [];
    private readonly Dictionary<Section, (OutputSection Output, long Offset)> homes = [];
    private readonly Dictionary<string, uint> globalNumbers = [];
    private readonly Dictionary<Symbol, LinearValue?> symbolValues = [];

    public static byte[] Write(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics) =>
        new ElfObjectWriter(program, target, diagnostics).Write();

    /// <summary>The fields that may need a relocation. A branch is among them even if its target is a known number.</summary>
    private static IEnumerable<(Operand Operand, Argument Argument)> FieldsOf(Fixup fixup)
    {
        if (fixup is not InstructionFixup { Statement: var statement })
        {
            return fixup.Fields;
        }

        var branches = statement.Form.Operands.Zip(statement.Arguments).Where(field => field.First is RelativeOperand);
        return fixup.Fields.Union(branches);
    }

    private static ElfSymbolBind BindOf(Symbol symbol) => symbol switch
    {
        { Value: PlaceExpr { Section.IsCommon: true } } => ElfSymbolBind.Global,
        { Visibility: Visibility.Weak } => ElfSymbolBind.Weak,
        { Visibility: Visibility.Local, Value: not null } => ElfSymbolBind.Local,
        _ => ElfSymbolBind.Global,
    };

    private byte[] Write()
    {
        var sections = program.Modules.SelectMany(module => module.Sections).Where(section => !section.IsCommon).ToList();
        var stored = sections.Where(section => section.Kind != SectionKind.Zeroed);
        if (!ElfFiles.Fit(stored.Select(section => section.Length), program, diagnostics))
        {
            return [];
        }

        foreach (var parts in sections.GroupBy(section => section.Name))
        {
            Join([.. parts]);
        }

        var named = NamedSymbols().Select(Describe).OfType<NamedSymbol>().ToList();
        foreach (var (index, symbol) in named.Select(entry => entry.Symbol).Index())
        {
            if (symbol.Bind != ElfSymbolBind.Local)
            {
                globalNumbers[symbol.Name.Value] = (uint)(1 + outputs.Count + index);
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
        var output = new OutputSection(parts[0], (uint)outputs.Count + 1, parts.Max(part => part.Alignment));
        foreach (var part in parts)
        {
            var offset = Bits.AlignUp(output.Length, part.Alignment);
            homes[part] = (output, offset);
            output.Length = offset + part.Length;
            output.Cells.CopyFrom(part.Cells, offset);
        }

        outputs.Add(output);
    }

    /// <summary>The symbols of the file, local ones first. Local names that start with <c>.L</c> are left out, as GNU as leaves them out.</summary>
    private IEnumerable<Symbol> NamedSymbols()
    {
        var isLocal = program.Modules.SelectMany(module => module.Symbols.All)
            .Where(symbol => (symbol.Definition ?? symbol) == symbol)
            .ToLookup(symbol => BindOf(symbol) == ElfSymbolBind.Local);
        var locals = isLocal[true].Where(symbol => !symbol.Name.StartsWith(".L", StringComparison.Ordinal));
        var globals = isLocal[false].DistinctBy(symbol => symbol.Name);
        return locals.Concat(globals);
    }

    /// <summary>A symbol's entry, or null if ELF cannot state its value.</summary>
    private NamedSymbol? Describe(Symbol symbol)
    {
        var entry = new ElfSymbol { Name = symbol.Name, Bind = BindOf(symbol), Size = (ulong)symbol.Size };
        if (symbol.Value is null)
        {
            return new NamedSymbol(entry, Home: null);
        }

        if (symbol.Value is PlaceExpr { Section: { IsCommon: true } block })
        {
            // A common symbol's value is its alignment.
            entry = entry with { Type = ElfSymbolType.Object, Value = (ulong)block.Alignment, SectionLink = ElfSectionLink.SectionCommon };
            return new NamedSymbol(entry, Home: null);
        }

        var value = LinearValue.Of(symbol.Value, symbolValues);
        if (value is { IsConstant: true })
        {
            return new NamedSymbol(entry with { Value = (uint)value.Number, SectionLink = ElfSectionLink.SectionAbsolute }, Home: null);
        }

        if (value is { Terms.Count: 1 } && value.Terms.Single() is (Section section, 1))
        {
            var (output, offset) = homes[section];
            return new NamedSymbol(entry with { Value = (uint)(offset + value.Number) }, output);
        }

        if (entry.Bind != ElfSymbolBind.Local)
        {
            var message = $"an object file cannot export '{symbol.Name}', which is neither a number nor a place in this file";
            diagnostics.Report(Rules.BadExpression, symbol.Span, message);
        }

        return null;
    }

    private void Relocate(Fixup fixup, Operand operand, Argument argument)
    {
        // A function such as %hi is left to the linker, if some relocation applies it.
        var function = argument.Payload is UnaryExpr { Function: var outer } && HasRelocationFor(outer) ? outer : null;
        var expression = function is null ? argument.Value : ((UnaryExpr)argument.Value).Operand;
        var isBranch = operand is RelativeOperand;
        var here = LinearValue.Of(fixup.Offset, fixup.Section);
        var value = LinearValue.Of(expression, symbolValues);
        if (isBranch)
        {
            value = value?.Minus(here);
        }

        if (value is { IsConstant: true })
        {
            return;
        }

        // A value from which this section's address is taken is relative to the field, and the linker does that subtraction.
        var isRelative = value?.Terms.GetValueOrDefault(fixup.Section) == -1;
        if (isRelative)
        {
            value = value!.Plus(here);
        }

        var kind = target.Relocations
            .Where(candidate => candidate.Function == function && candidate.Width == operand.Width)
            .FirstOrDefault(candidate => candidate.IsRelative == isRelative && (candidate.Shift > 0) == isBranch);
        var isSymbolPlusConstant = value is { Terms.Count: <= 1 } && value.Terms.Values.All(times => times == 1);
        if (kind is null || !isSymbolPlusConstant)
        {
            const string Message =
                "an object file cannot hold this value, which depends on addresses; use one symbol plus a constant, or write an executable";
            diagnostics.Report(Rules.BadExpression, argument.Span, Message);
            return;
        }

        AddRelocation(fixup, kind, value!);
    }

    private bool HasRelocationFor(ExprFunction function) => target.Relocations.Any(kind => kind.Function == function);

    private void AddRelocation(Fixup fixup, ElfRelocationKind kind, LinearValue value)
    {
        var (symbolNumber, symbolOffset) = value.Terms.Keys.FirstOrDefault() switch
        {
            Section section => (homes[section].Output.SymbolNumber, homes[section].Offset),
            Symbol external => (globalNumbers.GetValueOrDefault(external.Name), 0),
            _ => (0U, 0L),
        };
        var (output, sectionOffset) = homes[fixup.Section];
        var position = sectionOffset + fixup.Offset;
        var addend = (int)(symbolOffset + value.Number);

        // The whole addend is in the relocation, so the field holds zero.
        kind.Put(output.Cells, position, 0);
        output.Relocations.Add(new ElfRelocation((ulong)position, new ElfRelocationType(file.Arch, kind.Type), symbolNumber, addend));
    }

    private byte[] Finish(List<NamedSymbol> named)
    {
        var sections = outputs.ToDictionary(output => output, AddSection);
        var sectionSymbols = outputs.Select(output => new ElfSymbol { Type = ElfSymbolType.Section, SectionLink = sections[output] });
        var names = named.Select(entry => entry.Home is null ? entry.Symbol : entry.Symbol with { SectionLink = sections[entry.Home] });
        var symbolTable = ElfFiles.AddSymbols(file, sectionSymbols.Concat(names));
        foreach (var output in outputs.Where(output => output.Relocations.Count > 0))
        {
            var table = new ElfRelocationTable
            {
                Name = ".rela" + output.First.Name,
                Link = symbolTable,
                Info = sections[output],
                Flags = ElfSectionFlags.InfoLink,
                FileAlignment = 4,
            };
            file.Add(table);
            table.Entries.AddRange(output.Relocations);
        }

        return ElfFiles.Finish(file);
    }

    private ElfSection AddSection(OutputSection output)
    {
        var kind = output.First.Kind;
        var section = ElfFiles.AddSection(file, output.First.Name, kind, kind == SectionKind.Zeroed ? null : output.Cells, output.Length);

        // Data is placed on a doubleword here whether or not it asks, and programs come to rely on that.
        section.VirtualAddressAlignment = (ulong)Math.Max(output.Alignment, kind == SectionKind.Code ? 4 : 8);
        return section;
    }

    /// <summary>An entry of the symbol table, and the section that it lies in. An absolute or undefined symbol has none.</summary>
    private sealed record NamedSymbol(ElfSymbol Symbol, OutputSection? Home);

    private sealed class OutputSection(Section first, uint symbolNumber, long alignment)
    {
        public Section First { get; } = first;

        public uint SymbolNumber { get; } = symbolNumber;

        public long Alignment { get; } = alignment;

        public long Length { get; set; }

        public CellBuffer Cells { get; } = new(first.Space);

        public List<ElfRelocation> Relocations { get; } = [];
    }
}
