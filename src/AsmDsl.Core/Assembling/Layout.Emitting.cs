using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Assembling;

// Sections, and the cells that go into them.
internal sealed partial class Layout
{
    // The linker reports a section that outgrows its space; this only keeps positions from wrapping.
    private const long FurthestPosition = 1L << 60;

    /// <summary>The labels that no cell has followed yet, which alignment may move.</summary>
    private readonly List<PlaceExpr> labelsHere = [];
    private readonly Dictionary<string, Section> sections = [];
    private Section? section;
    private long bytesStored;

    /// <summary>The section that statements go to.</summary>
    public Section Section => section ?? StartFirstSection();

    /// <summary>Whether any statement or label of this module has needed a section yet.</summary>
    public bool HasSection => section is not null;

    /// <summary>Marks the next instruction as being in a delay slot on purpose.</summary>
    public bool NextIsDeliberate { get; set; }

    /// <summary>Continues the module's section of that name, or starts it.</summary>
    public void UseSection(string name, SectionKind kind)
    {
        if (section is not null && sections.TryGetValue(name, out var existing))
        {
            UseSection(existing);
        }
        else
        {
            StartSection(name, kind, origin: null);
        }
    }

    public void UseSection(Section existing)
    {
        section = existing;
        labelsHere.Clear();
    }

    /// <summary>Starts the section of one common symbol. <see cref="UseSection(string, SectionKind)"/> never goes back to it.</summary>
    public void StartCommonSection(string name)
    {
        var hadOrdinary = sections.TryGetValue(name, out var ordinary);
        StartSection(name, SectionKind.Zeroed, origin: null).IsCommon = true;
        sections.Remove(name);
        if (hadOrdinary)
        {
            sections[name] = ordinary!;
        }
    }

    /// <summary>Starts a new section, at a fixed address or wherever the linker puts it.</summary>
    public Section StartSection(string name, SectionKind kind, long? origin)
    {
        if (section is null)
        {
            sections.Clear();
        }

        if (Module.Sections.Count == Limits.Sections)
        {
            GiveUp(outermost.Span, $"a file may have at most {Limits.Sections} sections and origins; split it");
        }

        var space = kind == SectionKind.Code ? Machine.CodeSpace : Machine.DataSpace;
        var started = new Section(name, kind, space, origin) { Span = outermost.Span };
        sections[name] = started;
        Module.Sections.Add(started);
        UseSection(started);
        return started;
    }

    /// <summary>Emits a bound value in as many cells as its operand is wide.</summary>
    public void EmitValue(ValueOperand operand, Argument argument)
    {
        var cells = operand.Width / (Section.Space.CellBytes * 8);
        if (argument.Number == 0 && Section.Kind == SectionKind.Zeroed)
        {
            Reserve(cells);
            return;
        }

        if (Store(cells, ContentKind.Data) is not { } offset)
        {
            return;
        }

        if (CanEncodeNow(operand, argument))
        {
            encoder.Write(Section, offset, operand, argument, Mnemonic);
        }
        else
        {
            Module.Fixups.Add(new DataFixup(Section, offset, operand, argument, Mnemonic, outermost.Span));
        }
    }

    /// <summary>Emits bits over several cells, in the space's order.</summary>
    public void EmitBits(ulong bits, int cells = 1)
    {
        if (Store(cells, ContentKind.Data) is { } offset)
        {
            Section.Cells.Write(offset, bits, cells);
        }
    }

    /// <summary>Emits one cell for each byte.</summary>
    public void EmitBytes(IReadOnlyList<byte> bytes)
    {
        if (Store(bytes.Count, ContentKind.Data) is { } offset)
        {
            for (var i = 0; i < bytes.Count; i++)
            {
                Section.Cells[offset + i] = bytes[i];
            }
        }
    }

    /// <summary>Emits a value of <paramref name="cells"/> cells <paramref name="count"/> times.</summary>
    public void Fill(long count, ulong bits, int cells = 1, ContentKind kind = ContentKind.Data)
    {
        if (bits == 0 && Section.Kind == SectionKind.Zeroed)
        {
            Advance(count * cells, kind == ContentKind.Data ? ContentKind.Reserved : kind, outermost.Span);
        }
        else if (Store(count * cells, kind) is { } offset)
        {
            // From the end, so that the buffer grows once.
            for (var i = count - 1; i >= 0; i--)
            {
                Section.Cells.Write(offset + (i * cells), bits, cells);
            }
        }
    }

    /// <summary>Sets cells aside without giving them a value.</summary>
    public void Reserve(long cells) => Advance(cells, ContentKind.Reserved, outermost.Span);

    /// <summary>Pads to a multiple of <paramref name="cells"/>. With <paramref name="movesLabels"/>, the labels here move too.</summary>
    public void Align(long cells, bool movesLabels = false, ulong fill = 0, int fillCells = 1)
    {
        Section.Alignment = Math.Max(Section.Alignment, cells);
        var position = Section.Origin.GetValueOrDefault() + Section.Position;
        var padding = Bits.AlignUp(position, cells) - position;
        if (padding == 0)
        {
            return;
        }

        PlaceExpr[] moved = movesLabels ? [.. labelsHere] : [];
        if (fill == 0)
        {
            Advance(padding, ContentKind.Padding, outermost.Span);
        }
        else
        {
            // Cells too few for a whole filler come first, and stay zero.
            Advance(padding % fillCells, ContentKind.Padding, outermost.Span);
            Fill(padding / fillCells, fill, fillCells, ContentKind.Padding);
        }

        foreach (var label in moved)
        {
            label.Offset = Section.Position;
            labelsHere.Add(label);
        }
    }

    /// <summary>Whether an argument's bits depend on no address, no later symbol and nothing else that only the linker has.</summary>
    private static bool CanEncodeNow(Operand operand, in Argument argument) => argument.Payload switch
    {
        RegisterExpr => true,
        NumberExpr number => operand is not ValueOperand value || !NeedsLinker(value, number.Value),
        ModeUse use => use.Mode.Otherwise is null && CanEncodeNow(use.Mode, use.Parts),
        _ => false,
    };

    private static bool NeedsLinker(ValueOperand operand, long number)
    {
        var needsHandle = operand.IsUnbounded && !IntegerPool.IsSmall((ulong)number);
        return needsHandle || operand.DependsOnAddress;
    }

    private static bool CanEncodeNow(Template template, Argument[] arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            if (!CanEncodeNow(template.Holes[i], arguments[i]))
            {
                return false;
            }
        }

        return true;
    }

    private Section StartFirstSection()
    {
        Machine.Dialect.StartFirstSection(this);
        return section!;
    }

    private PlaceExpr LabelHere()
    {
        var place = new PlaceExpr(Section, Section.Position);
        labelsHere.Add(place);
        return place;
    }

    private void EmitInstruction(in Statement statement)
    {
        var unit = Machine.Instructions.UnitCells;
        Section.Alignment = Math.Max(Section.Alignment, unit);
        if ((Section.Origin.GetValueOrDefault() + Section.Position) % unit != 0)
        {
            var message = $"an instruction must start at a multiple of {unit}; align it after the data before it";
            Diagnostics.Report(Rules.Misaligned, outermost.Span, message);
            Align(unit, movesLabels: true);
        }

        if (statement.Form.Check?.Invoke(statement) is { } problem)
        {
            Diagnostics.Report(problem, outermost.Span);
        }

        var length = encoder.LengthOf(statement);
        if (Store(length, ContentKind.Instruction) is not { } offset)
        {
            return;
        }

        if (statement.Form.Otherwise is not null || !CanEncodeNow(statement.Form, statement.Arguments))
        {
            Module.Fixups.Add(new InstructionFixup(Section, offset, statement, Mnemonic, Context));
        }
        else if (!encoder.Write(Section, offset, length, statement, Mnemonic, Context))
        {
            Module.Faulty.Add(outermost.Span);
        }
    }

    /// <summary>Takes cells that will be given values, and returns their offset. Null if there are none, or after an error.</summary>
    private long? Store(long cells, ContentKind kind)
    {
        if (cells == 0)
        {
            return null;
        }

        if (Section.Kind == SectionKind.Zeroed)
        {
            var message = $"{Section.Name} holds only zeros; move this to a section for code or data";
            Diagnostics.Report(Rules.BadPlacement, outermost.Span, message);
            Advance(cells, ContentKind.Unknown, outermost.Span);
            return null;
        }

        // Reserved cells before these take storage now too.
        var added = Math.Max(0, Section.Position + cells - Section.Stored);
        if (added > (Limits.ImageBytes - bytesStored) / Section.Space.CellBytes)
        {
            GiveUp(outermost.Span, $"the code and data of one file may take at most {Limits.ImageBytes >> 20} MiB");
            return null;
        }

        if (Module.Fixups.Count >= Limits.Fixups)
        {
            GiveUp(
                outermost.Span, $"at most {Limits.Fixups} instructions and values in one file may use labels or later symbols; split it");
            return null;
        }

        bytesStored += added * Section.Space.CellBytes;
        Section.Stored = Math.Max(Section.Stored, Section.Position + cells);
        return Advance(cells, kind, outermost.Span);
    }

    /// <summary>Moves the position past some cells, records whose they are, and returns the offset of the first.</summary>
    private long Advance(long cells, ContentKind kind, SourceSpan span)
    {
        var offset = Section.Position;
        if (cells == 0)
        {
            return offset;
        }

        Section.Position = Math.Min(offset + cells, FurthestPosition);
        labelsHere.Clear();
        var placements = Module.Placements;
        var statementHasCells = nesting > 0 && placements.Count > firstPlacement;
        if (statementHasCells && ContinuesLastPlacement(offset, kind))
        {
            placements.ExtendLast(cells);
            return offset;
        }

        // Only analysis reads the arguments, and a placement without them is stored in less room.
        var isAnalyzed = Diagnostics.IncludesAnalysis && placements.Count <= Limits.AnalyzedStatements;
        placements.Add(new Placement(Section, offset, cells, kind, outermost.Form, span, NextIsDeliberate)
        {
            Arguments = isAnalyzed ? outermost.Arguments : null,
        });
        NextIsDeliberate = false;
        return offset;
    }

    private bool ContinuesLastPlacement(long offset, ContentKind kind)
    {
        var last = Module.Placements[Module.Placements.Count - 1];
        var isAdjacent = last.Section == Section && last.Offset + last.Length == offset;
        return isAdjacent && last.Kind == kind;
    }
}
