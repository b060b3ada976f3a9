using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>An operand of which only the start counts, because SicTools takes the rest for a comment.</summary>
/// <param name="Payload">What the start means.</param>
/// <param name="Dropped">The rest.</param>
internal sealed record SicShortOperand(object Payload, SourceSpan Dropped)
{
    public static void Warn(Layout layout, SourceSpan dropped) => layout.Diagnostics.Report(
        Rules.MisleadingSource, dropped, $"SicTools takes '{dropped.Text.Trim()}' for a comment, so it has no effect; remove it");

    /// <summary>Warns of what is dropped, and gives the argument without it.</summary>
    public Argument Report(Layout layout, Argument argument)
    {
        Warn(layout, Dropped);
        return argument with { Payload = Payload };
    }
}
