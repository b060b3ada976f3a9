using System.Collections;

namespace AsmDsl.Building;

/// <summary>Checks what callers pass when they pass it, so that the exception comes from their line.</summary>
internal static class Required
{
    public static T Operand<T>(T? operand)
        where T : class => operand ?? throw new ArgumentNullException(nameof(operand), "An operand cannot be null.");

    /// <summary>Checks the operands in place, and copies each list, which its owner may go on to change.</summary>
    public static object[] Operands(object?[] operands)
    {
        for (var i = 0; i < operands.Length; i++)
        {
            if (Operand(operands[i]) is IEnumerable items and not string)
            {
                operands[i] = Operands([.. items.Cast<object>()]);
            }
        }

        return operands!;
    }
}
