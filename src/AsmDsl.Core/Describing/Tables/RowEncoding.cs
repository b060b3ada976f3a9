using AsmDsl.Describing.Operands;
using AsmDsl.Isa;

namespace AsmDsl.Describing.Tables;

/// <summary>The set of bit strings that a row matches: its fixed bits, and for each limited operand one of several choices.</summary>
/// <remarks>It errs towards more: it does not know that two copies of a field are equal, nor what follows the head of a mode.</remarks>
internal sealed class RowEncoding
{
    private const int MostHeads = 64;

    public RowEncoding(Pattern pattern, IEnumerable<DescribedOperand> operands)
    {
        foreach (var piece in pattern.Pieces.Where(piece => piece is { Operand: null, IsIgnored: false }))
        {
            Fixed.Fix(piece.Offset, piece.Width, ulong.MaxValue, piece.Value);
        }

        foreach (var operand in operands)
        {
            if (operand.Accepted is { } cubes && Array.TrueForAll(cubes, cube => cube.Mask != 0))
            {
                var pieces = pattern.PiecesOf(operand.Operand);
                Choices.Add(Array.ConvertAll(cubes, cube => Place(cube, pieces)));
            }
        }
    }

    public KnownBits Fixed { get; } = new();

    public List<KnownBits[]> Choices { get; } = [];

    /// <summary>What the first bits of a mode may be.</summary>
    public IEnumerable<Cube> Heads(int width)
    {
        List<KnownBits> heads = [Fixed];
        foreach (var choices in Choices.Where(choices => choices[0].Head(width).Mask != 0))
        {
            if (heads.Count * choices.Length <= MostHeads)
            {
                heads = [.. heads.SelectMany(head => choices.Select(head.With))];
            }
        }

        return heads.Select(head => head.Head(width));
    }

    private static KnownBits Place(Cube cube, PatternPiece[] pieces)
    {
        var bits = new KnownBits();
        foreach (var piece in pieces)
        {
            bits.Fix(piece.Offset, piece.Width, cube.Mask >> piece.LowBit, cube.Value >> piece.LowBit);
        }

        return bits;
    }
}
