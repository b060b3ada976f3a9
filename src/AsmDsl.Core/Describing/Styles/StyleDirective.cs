using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>One directive of a style.</summary>
/// <param name="Name">How source spells it.</param>
/// <param name="Action">What it does.</param>
/// <param name="Span">Where the description names it; null if it is inherited, and so is left out on a machine that cannot have it.</param>
internal sealed record StyleDirective(string Name, DirectiveAction Action, SourceSpan? Span)
{
    /// <summary>Whether it is all marks, as <c>*=</c> is, and so is not read as a mnemonic.</summary>
    public bool IsSymbol => !Name.Any(char.IsLetter);
}
