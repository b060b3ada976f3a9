namespace AsmDsl.MachineGenerator;

/// <summary>
/// What a generated member does. The builder of a user's own machine does not exist in the compiler's process, so <c>Define</c> is
/// evaluated from these. Each is made in the statement that writes the member's code.
/// </summary>
internal abstract record Member
{
    /// <summary>A builder's method, which adds a statement under a key.</summary>
    /// <param name="Key">The key of its calls.</param>
    /// <param name="List">How it takes its last operand.</param>
    /// <param name="Before">The number of operands before a list.</param>
    internal sealed record Statement(string Key, ListPassing List = ListPassing.Whole, int Before = 0) : Member;

    /// <summary>An implicit conversion to an operand.</summary>
    /// <param name="ClearFlags">The number of flags that follow its argument, all false.</param>
    /// <param name="MakesValue">Whether its argument is converted to a value first.</param>
    internal sealed record Conversion(int ClearFlags, bool MakesValue) : Member;

    /// <summary>A factory or operator that makes an operand of its arguments.</summary>
    /// <param name="Selector">What chooses the mode.</param>
    /// <param name="ClearFlags">The number of flags that follow the arguments, all false.</param>
    /// <param name="NegatesLast">Whether the last argument is negated.</param>
    internal sealed record Operand(string Selector, int ClearFlags = 0, bool NegatesLast = false) : Member;

    /// <summary>The property that gives one register.</summary>
    internal sealed record Register(string Spelling) : Member;

    /// <summary>A function of the dialect.</summary>
    internal sealed record Function(string Name) : Member;
}
