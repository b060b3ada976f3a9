using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>
/// A linked module as an object file holds it: back at the addresses that it was assembled for, and without the other modules' values.
/// </summary>
internal sealed class ModuleContents
{
    // A record adds or subtracts once, so more than this many of one term is a product in disguise.
    private const int MostRepeats = 8;

    private readonly Dictionary<Section, CellBuffer> cells = [];
    private readonly Func<Section, long> homeOf;
    private readonly bool isMovable;
    private readonly DiagnosticBag diagnostics;

    /// <summary>Takes a module apart again, reporting whatever records cannot express.</summary>
    /// <param name="module">The module.</param>
    /// <param name="homeOf">The address that a section has in the file.</param>
    /// <param name="isMovable">Whether a loader may put the module elsewhere.</param>
    /// <param name="diagnostics">Takes the errors.</param>
    public ModuleContents(ObjectModule module, Func<Section, long> homeOf, bool isMovable, DiagnosticBag diagnostics)
    {
        Module = module;
        this.homeOf = homeOf;
        this.isMovable = isMovable;
        this.diagnostics = diagnostics;
        foreach (var section in module.Sections)
        {
            var copy = new CellBuffer(section.Space);
            copy.CopyFrom(section.Cells, 0);
            cells[section] = copy;
        }

        foreach (var fixup in module.Fixups)
        {
            foreach (var (operand, argument) in fixup.Fields)
            {
                Unlink(fixup, operand, argument);
            }
        }
    }

    public ObjectModule Module { get; }

    /// <summary>The fields that a loader must adjust, in the order of the source.</summary>
    public List<Patch> Patches { get; } = [];

    /// <summary>The cells that have values, a statement at a time.</summary>
    public IEnumerable<CellRun> Runs => RunsOf(Module, homeOf, section => cells[section]);

    /// <summary>The module's entry, if it names one.</summary>
    public long? Entry => Module.Entry is { } entry ? AddressOf(entry.Value, entry.Span, "the entry") : null;

    /// <summary>The exported symbols, with their addresses.</summary>
    public IEnumerable<(Symbol Symbol, long Address)> Exports => Module.Symbols.All
        .Where(symbol => symbol is { Visibility: Visibility.Exported, Value: not null })
        .Select(symbol => (symbol, AddressOf(symbol.Value!, symbol.Declaration, $"'{symbol.Name}'")));

    /// <summary>The cells of a whole program that have values, where they were placed.</summary>
    public static IEnumerable<CellRun> RunsOf(LinkedProgram program) =>
        program.Modules.SelectMany(module => RunsOf(module, section => section.Address.GetValueOrDefault(), section => section.Cells));

    /// <summary>The addresses from the first that a program uses to the last.</summary>
    public static (long Start, long Length) ExtentOf(Image image)
    {
        var start = image.Segments.Select(segment => segment.Address).DefaultIfEmpty().Min();
        return ((long)start, (long)(image.EndOf(image.Machine.CodeSpace) - start));
    }

    /// <summary>A module's own name, or else the letters and digits of its file's.</summary>
    public static string NameOf(ObjectModule? module)
    {
        if (module?.Name is { } name)
        {
            return name;
        }

        var path = module?.Source?.Path ?? string.Empty;
        var stem = path.Split('/', '\\').Last().Split('.')[0];
        var letters = new string([.. stem.Where(c => Literals.DigitValue(c) < 36).SkipWhile(char.IsDigit)]);
        return letters.Length > 0 ? letters : "main";
    }

    public void Refuse(SourceSpan span, string message) => diagnostics.Report(Rules.IllegalOperand, span, message);

    private static IEnumerable<CellRun> RunsOf(ObjectModule module, Func<Section, long> addressOf, Func<Section, CellBuffer> cellsOf)
    {
        foreach (var placement in module.Placements)
        {
            if (placement is { Length: > 0, Kind: not (ContentKind.Reserved or ContentKind.Padding) })
            {
                var buffer = cellsOf(placement.Section);
                var values = Enumerable.Range(0, (int)placement.Length).Select(i => buffer[placement.Offset + i]);
                yield return new CellRun(addressOf(placement.Section) + placement.Offset, [.. values]);
            }
        }
    }

    private static bool FitsRecords(Relocation terms)
    {
        var counts = terms.Externals.Select(term => term.Count).Append(terms.Moves);
        return terms.IsLinear && counts.All(count => count is >= -MostRepeats and <= MostRepeats);
    }

    private long AddressOf(Expr value, SourceSpan span, string what)
    {
        var terms = Relocation.Of(value);
        var isOwnValue = terms.IsLinear && terms.Externals.Length == 0;
        var movesWithModule = !isMovable || terms.Moves == 1;
        if (!isOwnValue || !movesWithModule)
        {
            Refuse(span, $"in an object file {what} must be an address in its own module; make it a label, or link from the sources");
        }

        return terms.ValueAt(homeOf);
    }

    /// <summary>Puts back in a field what it held before the link, and notes what a loader must add to it.</summary>
    private void Unlink(Fixup fixup, Operand operand, Argument argument)
    {
        var terms = Relocation.Of(argument.Value);
        var isDisplacement = operand is IRelocatable { Field: null };
        var changesWhenMoved = isMovable && terms.Places.Length > 0 && !isDisplacement;
        if (terms.Externals.Length == 0 && !changesWhenMoved)
        {
            return;
        }

        if (FitsRecords(terms) && operand is IRelocatable { Field: { } field })
        {
            var value = terms.ValueAt(homeOf);
            field.Write(cells[fixup.Section], fixup.Offset, (ulong)value);
            var address = homeOf(fixup.Section) + fixup.Offset + field.Offset;
            var toAdd = isMovable ? terms : terms with { Places = [] };
            Patches.Add(new Patch(address, field, value, toAdd, argument.Span));
        }
        else if (!terms.IsAbsolute)
        {
            Refuse(
                argument.Span,
                "an object file can only add and subtract addresses, and only in an address or a word; "
                + "simplify this, or link from the sources");
        }
    }
}
