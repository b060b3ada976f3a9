using AsmDsl.Describing.Operands;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Styles;

/// <summary>
/// Keeps <c>(x)</c> from being read as the value <c>x</c> on a machine where it means memory. Otherwise a load that the machine does not
/// have would assemble, in silence, as the load of a constant.
/// </summary>
internal static class BracketedValues
{
    /// <summary>Whether some instruction or mode has an operand that is only a value in round brackets.</summary>
    public static bool AreSyntaxOf(InstructionSet set) =>
        !set.WritesCalls && set.Forms.Any(form => form.Kind != FormKind.Directive && HasOne(form));

    /// <summary>Reads a value, unless it is a whole operand in round brackets and those are syntax.</summary>
    public static object? ReadOther(Scanner scanner)
    {
        var start = scanner.Position;
        var isInDoubt = scanner is { Current: '(', Position: > 0, Placeholders: null, Dialect: StyledDialect { BracketsAreSyntax: true } }
            && (Scanner.IsBlank(scanner.Peek(-1)) || scanner.Peek(-1) == ',');
        var value = scanner.Dialect.ReadExpression(scanner);
        if (value is null || !isInDoubt || !IsOneGroup(scanner.SpanFrom(start).Text.TrimEnd()) || !EndsOperand(scanner))
        {
            return value;
        }

        scanner.Reject(start, "round brackets mean an addressing mode, and there is none such here; for the value itself, leave them out");
        return null;
    }

    private static bool HasOne(Template template)
    {
        var shape = string.Concat(template.Parts.Select(part => part.Operand switch
        {
            null => part.Text.Replace(" ", string.Empty),
            ValueOperand and not WordOperand => "\n",
            _ => "\t",
        }));
        return shape.Split(',').Contains("(\n)") || template.Holes.OfType<ModeOperand>().Any(operand => operand.Modes.Any(HasOne));
    }

    private static bool EndsOperand(Scanner scanner)
    {
        var end = scanner.Position;
        var ends = scanner.AtEnd || scanner.Try(',');
        scanner.Position = end;
        return ends;
    }

    /// <summary>Whether the first bracket closes at the end, which it does not in <c>(a) + (b)</c>.</summary>
    private static bool IsOneGroup(string text)
    {
        var depth = 0;
        for (var i = 0; i < text.Length; i++)
        {
            depth += text[i] switch { '(' => 1, ')' => -1, _ => 0 };
            if (depth == 0)
            {
                return i == text.Length - 1;
            }
        }

        return false;
    }
}
