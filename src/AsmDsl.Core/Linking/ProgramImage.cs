using AsmDsl.Linking;

namespace AsmDsl;

/// <summary>An assembled and linked program. It never changes, so any number of simulators on any threads may share it.</summary>
public sealed class ProgramImage
{
    private IReadOnlyDictionary<string, long>? symbols;
    private IReadOnlyList<ProgramSegment>? segments;

    internal ProgramImage(Image image) => Image = image;

    /// <summary>The id of the machine that it is for, such as <c>sparc</c>.</summary>
    public string Machine => Image.Machine.Id;

    /// <summary>The address at which a run of the whole program starts, or null if it has only routines.</summary>
    public long? Entry => (long?)Image.Entry;

    /// <summary>The value of every label and named constant.</summary>
    public IReadOnlyDictionary<string, long> Symbols => symbols ??= Image.Symbols
        .GroupBy(symbol => symbol.Name, Image.Machine.Dialect.SymbolComparer)
        .ToDictionary(group => group.Key, group => group.First().Value, Image.Machine.Dialect.SymbolComparer);

    /// <summary>The code and data.</summary>
    public IReadOnlyList<ProgramSegment> Segments => segments ??= [.. Image.Segments.Select(segment => new ProgramSegment(segment))];

    internal Image Image { get; }

    /// <summary>What simulators have worked out about the image and share, such as its decoded and compiled code.</summary>
    internal object? Shared { get; set; }
}
