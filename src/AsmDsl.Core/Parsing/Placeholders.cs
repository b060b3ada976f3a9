using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>Arguments that have been read already, which an <see cref="Expansion"/>'s text names by private-use characters.</summary>
internal sealed class Placeholders(Argument[] arguments, IReadOnlyList<Operand> operands, SourceSpan statement)
{
    private const char First = '\uE000';

    public static string CharacterFor(int index) => ((char)(First + index)).ToString();

    public (Operand Operand, Argument Argument)? At(char character)
    {
        var index = character - First;
        return index >= 0 && index < arguments.Length ? (operands[index], arguments[index]) : null;
    }

    /// <summary>What the user wrote for a part of the expansion: its last argument, or else the whole statement.</summary>
    public SourceSpan SpanOf(string text, int start, int end)
    {
        for (var i = end - 1; i >= start; i--)
        {
            if (At(text[i]) is { } found)
            {
                return found.Argument.Span;
            }
        }

        return statement;
    }
}
