using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;
using LibObjectFile.Elf;

namespace AsmDsl.Elf;

/// <summary>Writes a relocatable object. The sections of one name, from all the modules, become one output section.</summary>
/// <remarks>
/// Relocations name symbols by number. The order of the table is: the null symbol, one symbol for each output section, the anchors, the
/// local names, and the global names. A relocation to a place in this file names its section's symbol, with an addend. Where the field
/// must hold the addend and is too narrow, it names an <em>anchor</em>: a local symbol made for that place.
/// </remarks>
internal sealed class ElfObjectWriter(LinkedProgram program, ElfTarget target, DiagnosticBag diagnostics)
{
    private readonly ElfFile file = ElfFiles.Create(program.Machine, target, ElfFileType.Relocatable);
    private readonly List<OutputSection> outputs = [];
    private readonly Dictionary<Section, (OutputSection Output, long Offset)> homes = [];
    private readonly List<NamedSymbol> anchors = [];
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
        foreach (var fixup in program.Modules.SelectMany(module => module.Fixups))
        {
            foreach (var (operand, argument) in FieldsOf(fixup).Where(field => field.Operand.Width > 0))
            {
                Relocate(fixup, operand, argument);
            }
        }

        return diagnostics.HasErrors ? [] : Finish([.. anchors, .. named]);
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

    /// <summary>
    /// The symbols of the file, local ones first. Local names that start with <c>.L</c> are left out, as GNU as leaves them out.
    /// </summary>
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
        var isDistance = operand is ValueOperand { DependsOnAddress: true };
        var here = LinearValue.Of(fixup.Offset, fixup.Section);
        var value = LinearValue.Of(expression, symbolValues);
        if (isDistance)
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

        var kind = KindsFor(fixup)
            .Where(candidate => candidate.Function == function && (candidate.IsFor?.Invoke(operand) ?? candidate.Width == operand.Width))
            .FirstOrDefault(candidate => candidate.IsRelative == isRelative && candidate.IsBranch == isDistance);
        var isSymbolPlusConstant = value is { Terms.Count: <= 1 } && value.Terms.Values.All(times => times == 1);
        if (kind is null || !isSymbolPlusConstant)
        {
            const string Message =
                "an object file cannot hold this value, which depends on addresses; use one symbol plus a constant, or write an executable";
            diagnostics.Report(Rules.BadExpression, argument.Span, Message);
        }
        else if (!TryAddRelocation(fixup, kind, value!))
        {
            diagnostics.Report(Rules.OutOfRange, argument.Span,
                $"an object file keeps this constant in the {kind.Width}-bit field, where it does not fit; add it in another instruction");
        }
    }

    private bool HasRelocationFor(ExprFunction function) => target.Relocations.Any(kind => kind.Function == function);

    private IEnumerable<ElfRelocationKind> KindsFor(Fixup fixup)
    {
        switch (fixup)
        {
            case ElfFixup read:
                return [read.Kind];
            case InstructionFixup:
                var bits = fixup.Section.Cells.Read(fixup.Offset, program.Machine.Instructions.UnitCells);
                return target.Relocations.Where(kind => !kind.IsForData && kind.Suits(bits));
            default:
                return target.Relocations;
        }
    }

    private bool TryAddRelocation(Fixup fixup, ElfRelocationKind kind, LinearValue value)
    {
        var hasLowBytesLast = fixup is InstructionFixup && fixup.Section.Space.IsBigEndian;
        var inset = hasLowBytesLast ? program.Machine.Instructions.UnitCells - kind.Bytes : 0;
        var term = value.Terms.Keys.FirstOrDefault();
        var (home, offset) = term is Section section ? homes[section] : default;
        var symbolNumber = home?.SymbolNumber ?? 0;
        var addend = (int)(offset + value.Number + (kind.IsRelative ? inset : 0) - kind.Bias);
        if (!target.HasAddends && home is not null && kind.FieldForAddend(addend) is null)
        {
            symbolNumber = AddAnchor(home, addend);
            addend = 0;
        }

        if ((target.HasAddends ? 0 : kind.FieldForAddend(addend)) is not { } field)
        {
            return false;
        }

        var (output, sectionOffset) = homes[fixup.Section];
        var position = sectionOffset + fixup.Offset + inset;
        kind.Put(output.Cells, position, field);
        var type = new ElfRelocationType(file.Arch, kind.Type);
        output.Relocations.Add((new ElfRelocation((ulong)position, type, symbolNumber, target.HasAddends ? addend : 0), term as Symbol));
        return true;
    }

    private uint AddAnchor(OutputSection home, int offset)
    {
        anchors.Add(new NamedSymbol(new ElfSymbol { Name = ".Lanchor" + Numerals.Decimal(anchors.Count), Value = (uint)offset }, home));
        return (uint)(outputs.Count + anchors.Count);
    }

    private byte[] Finish(List<NamedSymbol> named)
    {
        var sections = outputs.ToDictionary(output => output, AddSection);
        var sectionSymbols = outputs.Select(output => new ElfSymbol { Type = ElfSymbolType.Section, SectionLink = sections[output] });
        var names = named.Select(entry => entry.Home is null ? entry.Symbol : entry.Symbol with { SectionLink = sections[entry.Home] });
        var symbolTable = ElfFiles.AddSymbols(file, sectionSymbols.Concat(names));
        var globalNumbers = symbolTable.Entries.Index()
            .Where(entry => entry.Item.Bind != ElfSymbolBind.Local)
            .ToDictionary(entry => entry.Item.Name.Value, entry => (uint)entry.Index);
        foreach (var output in outputs.Where(output => output.Relocations.Count > 0))
        {
            var table = new ElfRelocationTable(target.HasAddends)
            {
                Name = (target.HasAddends ? ".rela" : ".rel") + output.First.Name,
                Link = symbolTable,
                Info = sections[output],
                Flags = ElfSectionFlags.InfoLink,
                FileAlignment = 4,
            };
            file.Add(table);
            table.Entries.AddRange(output.Relocations.Select(each =>
                each.External is null ? each.Entry : each.Entry with { SymbolIndex = globalNumbers.GetValueOrDefault(each.External.Name) }));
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

        /// <summary>An entry that names an external symbol gets its number once the table of symbols is complete.</summary>
        public List<(ElfRelocation Entry, Symbol? External)> Relocations { get; } = [];
    }
}
