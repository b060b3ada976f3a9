using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>A hole in an instruction's syntax and the bits that it fills. One instance serves every entry that has that field.</summary>
/// <param name="name">Its name on the reference card, which is also the name of the builder's parameter.</param>
/// <param name="width">Its width in bits; zero for an operand of a directive or synthetic.</param>
/// <param name="summary">What it is, as a phrase that starts in lower case.</param>
internal abstract class Operand(string name, int width, string summary)
{
    public string Name { get; } = name;

    public int Width { get; } = width;

    public string Summary { get; } = summary;

    /// <summary>Orders the parameters of a builder: plain operands are 0, and the optional ones follow them.</summary>
    public int RankInCall => this switch
    {
        SuffixOperand => 1,
        FlagOperand => 2,
        _ => 0,
    };

    /// <summary>What a syntax error says was expected.</summary>
    public abstract string Expected { get; }

    /// <summary>Reads the payload of an <see cref="Argument"/>, or returns null if the text is not this kind of operand.</summary>
    public abstract object? Read(Scanner scanner);

    /// <summary>Ties the names in a payload to what they mean at this point of the program.</summary>
    public virtual object Bind(Layout layout, Argument argument) =>
        argument.Payload is Expr value and not RegisterExpr ? layout.Bind(value) : argument.Payload;

    /// <summary>Whether the decoder may find these bits in the field.</summary>
    public virtual bool Accepts(ulong raw) => true;
}
