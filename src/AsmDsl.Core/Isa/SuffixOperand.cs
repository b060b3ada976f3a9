using AsmDsl.Assembling;
using AsmDsl.Parsing;

namespace AsmDsl.Isa;

/// <summary>
/// An operand that is written as a part of the mnemonic, such as the condition in ARM's <c>addeq</c>. It comes first in a syntax,
/// and may be left out, which means <see cref="RegisterClass.Omitted"/>. A builder takes it as an optional parameter.
/// </summary>
/// <remarks>Its names are kept as those of registers are, and its payload is a <see cref="RegisterExpr"/>.</remarks>
internal sealed class SuffixOperand(string name, int width, RegisterClass names, string summary)
    : RegisterOperand(name, width, names, summary)
{
    private readonly RegisterExpr omitted = new(names, names.Omitted!.Value);

    /// <summary>What one of its values adds to the summary of an instruction, as a sentence.</summary>
    public Func<int, string>? Describe { get; init; }

    /// <summary>The number of letters in each of its names.</summary>
    public int Letters { get; } = names.NameOf(names.Omitted!.Value).Length;

    /// <summary>Takes nothing. <see cref="FormMatcher"/> looks for the suffix in the mnemonic, once the operands have matched.</summary>
    public override object Read(Scanner scanner) => omitted;

    public string TextOf(long? value) => value is null || value == omitted.Value ? string.Empty : Class.NameOf((int)value.Value);
}
