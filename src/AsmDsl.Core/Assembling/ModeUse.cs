using AsmDsl.Isa;

namespace AsmDsl.Assembling;

/// <summary>An operand written in one of its modes.</summary>
internal sealed class ModeUse(Mode mode, Argument[] parts)
{
    public Mode Mode { get; } = mode;

    /// <summary>One for each of the mode's operands.</summary>
    public Argument[] Parts { get; } = parts;
}
