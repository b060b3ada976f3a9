using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>A field that a loader must adjust.</summary>
/// <param name="Address">The first cell that holds any of it.</param>
/// <param name="Field">Its bits.</param>
/// <param name="Value">What the file holds there, before it is cut to those bits.</param>
/// <param name="Terms">What is to be added.</param>
/// <param name="Span">The operand that it comes from.</param>
internal sealed record Patch(long Address, CellField Field, long Value, Relocation Terms, SourceSpan Span)
{
    /// <summary>Each addition and subtraction by itself. The name is null for the module's own address.</summary>
    public IEnumerable<(bool Subtracts, string? Name)> Steps => Terms.Externals
        .Select(term => (term.Count, Name: (string?)term.Symbol.Name))
        .Prepend((Count: Terms.Moves, Name: null))
        .SelectMany(term => Enumerable.Repeat((term.Count < 0, term.Name), (int)Math.Abs(term.Count)));
}
