using AsmDsl.Annotations;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;

namespace AsmDsl.Debugging;

/// <summary>Finds the data that a program's labels name. A <c>@data</c> gives its type; otherwise that is guessed from its size.</summary>
internal static class LabelledData
{
    private const int MostElements = 1 << 20;
    private const int ShortestText = 3;

    public static List<DataItem> Of(Image image, CodeIndex code, IReadOnlyList<DataAnnotation> annotations)
    {
        var labels = image.Symbols.Where(symbol => symbol.Space is not null).OrderBy(symbol => symbol.Value).ToList();
        var labelled = labels.Select(label => (label.Space!, (ulong)label.Value)).ToHashSet();
        var items = new List<DataItem>();
        foreach (var label in labels.DistinctBy(label => label.Name))
        {
            var entry = image.SourceMap.Find(label.Space!, (ulong)label.Value);
            var annotation = annotations.FirstOrDefault(data => data.Label.Symbol == label);
            if (annotation?.Type.Scalar.ShapeOn(image.Machine) is { } shape)
            {
                var isString = annotation.Type.PassedAs == PassedAs.String && entry is not null;
                var length = annotation.Length ?? (isString ? CellsOf(image, entry!, label, labelled) : null);
                items.Add(new DataItem(label.Name, label.Space!, (ulong)label.Value, annotation.Type.Scalar, shape, length));
            }
            else if (IsData(entry) && code.TextOf(entry!.Location.Path) is not null)
            {
                items.Add(Guess(image, label, entry, CellsOf(image, entry, label, labelled)));
            }
        }

        return items;
    }

    private static bool IsData(SourceMapEntry? entry) => entry?.Kind is ContentKind.Data or ContentKind.Reserved;

    /// <summary>The data of a label goes on until the next label, or until something that is not data.</summary>
    private static int CellsOf(Image image, SourceMapEntry first, ImageSymbol label, HashSet<(MemorySpace, ulong)> labelled)
    {
        var end = first.End;
        while (!labelled.Contains((first.Space, end)) && image.SourceMap.Find(first.Space, end) is { } next && next.Kind == first.Kind)
        {
            end = next.End;
        }

        return (int)Math.Min(end - (ulong)label.Value, MostElements);
    }

    private static DataItem Guess(Image image, ImageSymbol label, SourceMapEntry first, int cells)
    {
        var space = first.Space;
        var address = (ulong)label.Value;
        if (first.Kind == ContentKind.Data && space.CellBits != Bits.Unbounded && IsText(image, first))
        {
            return new DataItem(label.Name, space, address, DataTypes.Find(typeof(char)), new ValueShape(space.CellBits), cells);
        }

        // The widest of a word, two cells and one cell that the label's own statement is a whole number of.
        var wordCells = Debugger.CellsFor(space, ExpressionEvaluator.WordWidth(image.Machine, space));
        int[] sizes = [wordCells, Math.Min(2, wordCells), 1];
        var size = sizes.First(each => first.Length % each == 0 && (address & space.AlignmentMask(each)) == 0);
        var length = cells / size;
        return new DataItem(label.Name, space, address, Type: null, new ValueShape(space.WidthOf(size)), length > 1 ? length : null);
    }

    private static bool IsText(Image image, SourceMapEntry entry)
    {
        var cells = Enumerable.Range(0, (int)Math.Min(entry.Length, MostElements))
            .Select(i => image.CellAt(entry.Space, entry.Address + (ulong)i));
        var characters = cells.TakeWhile(cell => ValueFormatter.IsPrintable(cell) || cell is '\n' or '\r' or '\t').Count();
        return characters >= ShortestText && cells.Skip(characters).All(cell => cell == 0);
    }
}
