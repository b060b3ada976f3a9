using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>A linked module as an object file holds it: back at the addresses that it was assembled for, and without the other modules' values.</summary>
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
        (Module, this.homeOf, this.isMovable, this.diagnostics) = (module, homeOf, isMovable, diagnostics);
        foreach (var section in module.Sections)
        {
            (cells[section] = new CellBuffer(section.Space)).CopyFrom(section.Cells, 0);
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
        var file = (module?.Source?.Path ?? string.Empty).Split('/', '\\').Last().Split('.')[0];
        var letters = new string([.. file.Where(c => Literals.DigitValue(c) < 36).SkipWhile(char.IsDigit)]);
        return module?.Name ?? (letters.Length > 0 ? letters : "main");
    }

    public void Refuse(SourceSpan span, string message) => diagnostics.Report(Rules.IllegalOperand, span, message);

    private static IEnumerable<CellRun> RunsOf(ObjectModule module, Func<Section, long> addressOf, Func<Section, CellBuffer> cellsOf) => module.Placements
        .Where(placement => placement is { Length: > 0, Kind: not (ContentKind.Reserved or ContentKind.Padding) })
        .Select(placement => new CellRun(
            addressOf(placement.Section) + placement.Offset,
            [.. Enumerable.Range(0, (int)placement.Length).Select(i => cellsOf(placement.Section)[placement.Offset + i])]));

    private long AddressOf(Expr value, SourceSpan span, string what)
    {
        var terms = Relocation.Of(value);
        if (!terms.IsLinear || terms.Externals.Length > 0 || (isMovable && terms.Moves != 1))
        {
            Refuse(span, $"in an object file {what} must be an address in its own module; make it a label, or link from the sources");
        }

        return terms.ValueAt(homeOf);
    }

    private void Unlink(Fixup fixup, Operand operand, Argument argument)
    {
        var terms = Relocation.Of(argument.Value);
        if (terms.Externals.Length == 0 && (!isMovable || terms.Places.Length == 0 || operand is IRelocatable { Field: null }))
        {
            return;
        }

        var isSimple = terms.IsLinear && terms.Externals.Select(term => term.Count).Append(terms.Moves).All(count => count is >= -MostRepeats and <= MostRepeats);
        if (isSimple && operand is IRelocatable { Field: { } field })
        {
            var value = terms.ValueAt(homeOf);
            field.Write(cells[fixup.Section], fixup.Offset, (ulong)value);
            Patches.Add(
                new Patch(homeOf(fixup.Section) + fixup.Offset + field.Offset, field, value, isMovable ? terms : terms with { Places = [] }, argument.Span));
        }
        else if (!terms.IsAbsolute)
        {
            Refuse(argument.Span,
                "an object file can only add and subtract addresses, and only in an address or a word; simplify this, or link from the sources");
        }
    }
}

/// <summary>The values of cells at consecutive addresses.</summary>
internal sealed record CellRun(long Address, ulong[] Cells);

/// <summary>A field that a loader must adjust.</summary>
/// <param name="Address">The first cell that holds any of it.</param>
/// <param name="Field">Its bits.</param>
/// <param name="Value">What the file holds there, before it is cut to those bits.</param>
/// <param name="Terms">What is to be added.</param>
/// <param name="Span">The operand that it comes from.</param>
internal sealed record Patch(long Address, CellField Field, long Value, Relocation Terms, SourceSpan Span)
{
    /// <summary>Each addition and subtraction by itself. The name is null for the module's own address.</summary>
    public IEnumerable<(bool Subtracts, string? Name)> Steps => Terms.Externals
        .Select(term => (term.Count, Name: (string?)term.Symbol.Name))
        .Prepend((Count: Terms.Moves, Name: null))
        .SelectMany(term => Enumerable.Repeat((term.Count < 0, term.Name), (int)Math.Abs(term.Count)));
}
