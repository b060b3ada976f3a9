using AsmDsl.Building;

namespace AsmDsl.Arm;

public sealed partial class ArmOperand
{
    /// <summary>The negation of a constant. As an offset, a register that is negated is subtracted from the base.</summary>
    public static ArmOperand operator -(ArmOperand operand) => Required.Operand(operand) switch
    {
        { Selector: Recording.Unknown } => operand,
        { Parts: [AsmValue constant] } => -constant,
        { Parts: [ArmOperand negated] } => negated,
        _ => Negated(operand),
    };
}
