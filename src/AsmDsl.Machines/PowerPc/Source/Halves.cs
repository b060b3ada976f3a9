using AsmDsl.Assembling;

namespace AsmDsl.Machines.PowerPc;

/// <summary>
/// The functions that take 16 bits of a word. Source writes them after the value, as <c>@l</c>, <c>@h</c> and <c>@ha</c>.
/// </summary>
internal static class Halves
{
    public static readonly ExprFunction Low = Half("%lo", "value@l, the low 16 bits of a word.", value => value);

    public static readonly ExprFunction High = Half("%hi", "value@h, the high 16 bits of a word, to go with ori.", value => value >> 16);

    public static readonly ExprFunction Adjusted = Half(
        "%ha",
        "value@ha, the high 16 bits of a word, adjusted to go with a low half that is signed: in addi, or as a displacement.",
        value => (value + 0x8000) >> 16);

    public static readonly (string Suffix, ExprFunction Function)[] All = [("ha", Adjusted), ("h", High), ("l", Low)];

    /// <summary>The half that a value is, if it is one.</summary>
    public static ExprFunction? Of(object payload) => payload is UnaryExpr { Function: { IsKept: true } half } ? half : null;

    public static string SuffixOf(ExprFunction half) => "@" + Array.Find(All, each => each.Function == half).Suffix;

    private static ExprFunction Half(string name, string summary, Func<long, long> shift) =>
        new(name, summary, value => shift(value) & 0xFFFF) { IsKept = true };
}
