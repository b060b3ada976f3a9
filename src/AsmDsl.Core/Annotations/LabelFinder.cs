using AsmDsl.Assembling;
using AsmDsl.Linking;

namespace AsmDsl.Annotations;

/// <summary>Finds the label that an annotation stands before.</summary>
internal sealed class LabelFinder(LinkedProgram program)
{
    private readonly Dictionary<string, List<Item>> byFile = program.Modules
        .Where(module => !module.IsLibrary)
        .SelectMany(ItemsOf)
        .GroupBy(item => item.Location.Path)
        .ToDictionary(file => file.Key, file => file.OrderBy(item => item.Location.Line).ToList());

    /// <summary>The first label on or after a line with no code or data before it; failing that, the first named constant there.</summary>
    public (ImageSymbol Symbol, SourceLocation Location)? After(SourceLocation annotation, bool prefersConstant)
    {
        if (!byFile.TryGetValue(annotation.Path, out var items))
        {
            return null;
        }

        (ImageSymbol, SourceLocation)? constant = null;
        for (var i = FirstOnOrAfter(items, annotation.Line); i < items.Count && items[i].Symbol is { } symbol; i++)
        {
            var found = Resolve(symbol);
            if (found.Space is not null || prefersConstant)
            {
                return (found, items[i].Location);
            }

            constant ??= (found, items[i].Location);
        }

        return constant;
    }

    // Symbols come first, so that a label stays ahead of the statement on its line.
    private static IEnumerable<Item> ItemsOf(ObjectModule module) => module.Symbols.All
        .Where(symbol => symbol.Value is not null)
        .Select(symbol => new Item(symbol.Span.Location, symbol))
        .Concat(module.Placements
            .Where(placement => placement is { Length: > 0, Kind: ContentKind.Instruction or ContentKind.Data or ContentKind.Reserved })
            .Select(placement => new Item(placement.Span.Location, null)));

    private static int FirstOnOrAfter(List<Item> items, int line)
    {
        var low = 0;
        var high = items.Count;
        while (low < high)
        {
            var middle = (low + high) / 2;
            if (items[middle].Location.Line < line)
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

    /// <summary>A definition, or with no symbol, a statement that takes up room.</summary>
    private readonly record struct Item(SourceLocation Location, Symbol? Symbol);
}
