namespace AsmDsl.Isa;

/// <summary>What forms and modes have in common: syntax and bits over the same operands.</summary>
internal abstract class Template(Syntax syntax, Pattern? pattern, string summary)
{
    public Syntax Syntax { get; } = syntax;

    /// <summary>The parts of <see cref="Syntax"/>, as an array for the parser's inner loop.</summary>
    public SyntaxPart[] Parts { get; } = [.. syntax.Parts];

    public Pattern? Pattern { get; } = pattern;

    public string Summary { get; } = summary;

    /// <summary>The operands in the order in which they are written, which is the order of arguments everywhere.</summary>
    public IReadOnlyList<Operand> Operands => Holes;

    /// <summary>The <see cref="Operands"/>, as an array for inner loops.</summary>
    public Operand[] Holes { get; } = [.. syntax.Operands];

    /// <summary>For each operand, the pieces of the pattern that it fills.</summary>
    public PatternPiece[][] Fields => field ??= Array.ConvertAll(Holes, Pattern!.PiecesOf);

    /// <summary>The bits of the pattern that no operand fills, in as few pieces as may be.</summary>
    public PatternPiece[] FixedBits => field ??= Pattern!.JoinFixedPieces();

    public int IndexOf(Operand operand)
    {
        for (var i = 0; i < Holes.Length; i++)
        {
            if (Holes[i] == operand)
            {
                return i;
            }
        }

        throw new InvalidOperationException($"'{Syntax}' has no operand {operand.Name}.");
    }
}
