using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Annotations;

/// <summary>Finds the label that an annotation stands before.</summary>
internal sealed class LabelFinder
{
    private readonly LinkedProgram program;
    private readonly Dictionary<string, FileItems> byFile = [];

    public LabelFinder(LinkedProgram program)
    {
        this.program = program;
        var modules = program.Modules.Where(module => !module.IsLibrary).ToList();
        var symbols = modules.SelectMany(module => module.Symbols.All).Where(symbol => symbol.Value is not null);
        foreach (var inFile in symbols.GroupBy(symbol => symbol.Span.Location.Path))
        {
            byFile[inFile.Key] = new FileItems([.. inFile.OrderBy(symbol => symbol.Span.Location.Line)]);
        }

        modules.ForEach(AddStatements);
        foreach (var file in byFile.Values)
        {
            file.StatementLines.Sort();
        }
    }

    /// <summary>The first label on or after a line with no code or data before it; failing that, the first named constant there.</summary>
    public (ImageSymbol Symbol, SourceLocation Location)? After(SourceLocation annotation, bool prefersConstant)
    {
        if (!byFile.TryGetValue(annotation.Path, out var file))
        {
            return null;
        }

        // A label on the line of the next statement still comes before it.
        var statement = FirstOnOrAfter(file.StatementLines, annotation.Line);
        var lastLine = statement < file.StatementLines.Count ? file.StatementLines[statement] : int.MaxValue;
        (ImageSymbol, SourceLocation)? constant = null;
        for (var i = FirstOnOrAfter(file.SymbolLines, annotation.Line); i < file.Symbols.Count && file.SymbolLines[i] <= lastLine; i++)
        {
            var symbol = file.Symbols[i];
            var found = Resolve(symbol);
            if (found.Space is not null || prefersConstant)
            {
                return (found, symbol.Span.Location);
            }

            constant ??= (found, symbol.Span.Location);
        }

        return constant;
    }

    private static int FirstOnOrAfter(List<int> lines, int line)
    {
        var low = 0;
        var high = lines.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (lines[middle] < line)
            {
                low = middle + 1;
            }
            else
            {
                high = middle;
            }
        }

        return low;
    }

    private void AddStatements(ObjectModule module)
    {
        foreach (var placement in module.Placements)
        {
            var takesRoom = placement is { Length: > 0, Kind: ContentKind.Instruction or ContentKind.Data or ContentKind.Reserved };
            if (takesRoom && placement.Span.Location is var location && byFile.TryGetValue(location.Path, out var file))
            {
                file.StatementLines.Add(location.Line);
            }
        }
    }

    // Several files may each have a private label of one name, of which the image finds only the first.
    private ImageSymbol Resolve(Symbol symbol)
    {
        if ((symbol.Definition ?? symbol).Value is not PlaceExpr place)
        {
            return program.Image.FindSymbol(symbol.Name) ?? new ImageSymbol(symbol.Name, 0, null, IsExported: false);
        }

        var address = place.Section.Address.GetValueOrDefault() + place.Offset;
        return new ImageSymbol(symbol.Name, address, place.Section.Space, IsExported: symbol.Visibility != Visibility.Local);
    }

    /// <summary>The definitions in one file, and the lines of its statements that take up room. Each list is in order of line.</summary>
    private sealed class FileItems(List<Symbol> symbols)
    {
        public List<Symbol> Symbols { get; } = symbols;

        public List<int> SymbolLines { get; } = symbols.ConvertAll(symbol => symbol.Span.Location.Line);

        public List<int> StatementLines { get; } = [];
    }
}
