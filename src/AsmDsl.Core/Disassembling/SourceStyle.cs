using AsmDsl.Linking;

namespace AsmDsl.Disassembling;

/// <summary>
/// How a dialect spells what is not an instruction, for disassembly. Each is a statement with holes in braces, or null where the dialect
/// has none. A statement that starts with a label has a tab after it.
/// </summary>
internal sealed record SourceStyle
{
    /// <summary>Starts the program at <c>{address}</c>, or <c>{digits}</c> in bare hex. By default, <see cref="Origin"/> does.</summary>
    public string? Start { get; init; }

    /// <summary>Continues at <c>{address}</c> or <c>{digits}</c>. Without it or <see cref="Section"/>, gaps are filled.</summary>
    public string? Origin { get; init; }

    /// <summary>Lets an origin be written as <c>{page}</c> and <c>{offset}</c>.</summary>
    public long PageSize { get; init; } = 1;

    /// <summary>The statements that start a segment which the linker is to place, given its alignment.</summary>
    public Func<Segment, long, IEnumerable<string>>? Section { get; init; }

    /// <summary>
    /// Emits cells: <c>{values}</c> with commas between, or <c>{digits}</c> run together in hex. It may take its label as <c>{name}</c>.
    /// </summary>
    public string? Cells { get; init; }

    /// <summary>Emits <c>{values}</c> as wide as an instruction unit, where that is more than a cell.</summary>
    public string? Units { get; init; }

    public int CellsPerLine { get; init; } = 1;

    /// <summary>Sets <c>{count}</c> cells aside. It may take its label as <c>{name}</c>.</summary>
    public string? Reserve { get; init; }

    /// <summary>Ends the source, and says that the program starts at <c>{entry}</c>. It may take several lines.</summary>
    public string? End { get; init; }
}
