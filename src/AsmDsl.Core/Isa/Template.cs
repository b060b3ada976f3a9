namespace AsmDsl.Isa;

/// <summary>What forms and modes have in common: syntax and bits over the same operands.</summary>
internal abstract class Template(Syntax syntax, Pattern? pattern, string summary)
{
    private readonly Operand[] operands = [.. syntax.Operands];

    public Syntax Syntax { get; } = syntax;

    /// <summary>The parts of <see cref="Syntax"/>, as an array for the parser's inner loop.</summary>
    public SyntaxPart[] Parts { get; } = [.. syntax.Parts];

    public Pattern? Pattern { get; } = pattern;

    public string Summary { get; } = summary;

    /// <summary>The operands in the order in which they are written, which is the order of arguments everywhere.</summary>
    public IReadOnlyList<Operand> Operands => operands;

    public int IndexOf(Operand operand)
    {
        for (var i = 0; i < operands.Length; i++)
        {
            if (operands[i] == operand)
            {
                return i;
            }
        }

        throw new InvalidOperationException($"'{Syntax}' has no operand {operand.Name}.");
    }
}
