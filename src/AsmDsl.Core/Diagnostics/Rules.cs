using System.Reflection;
using static AsmDsl.AssemblySeverity;

namespace AsmDsl.Diagnostics;

/// <summary>Every rule: ASM0 reading, ASM1 ranges, ASM2 delay slots, ASM3 flow and convention, ASM4 annotations and generator.</summary>
internal static partial class Rules
{
    public static readonly Rule Syntax = new("ASM0001", Error, "Syntax error");
    public static readonly Rule UnknownInstruction = new("ASM0002", Error, "Unknown instruction");
    public static readonly Rule UndefinedSymbol = new("ASM0003", Error, "Undefined symbol");
    public static readonly Rule DuplicateSymbol = new("ASM0004", Error, "Duplicate symbol");
    public static readonly Rule BadExpression = new("ASM0005", Error, "Expression has no usable value");
    public static readonly Rule MissingInclude = new("ASM0006", Error, "Included file not found");
    public static readonly Rule LimitExceeded = new("ASM0007", Error, "Limit exceeded");
    public static readonly Rule BadPlacement = new("ASM0008", Error, "Code or data cannot be placed");
    public static readonly Rule DamagedObject = new("ASM0009", Error, "Damaged object file");
    public static readonly Rule MisleadingSource = new("ASM0010", Warning, "Source does not do what it seems to");

    public static readonly Rule OutOfRange = new("ASM1001", Error, "Value does not fit its field");
    public static readonly Rule PageFault = new("ASM1002", Error, "Operand is on another page");
    public static readonly Rule OutOfReach = new("ASM1003", Error, "Target is out of reach");
    public static readonly Rule IllegalOperand = new("ASM1004", Error, "Instruction does not allow this operand");
    public static readonly Rule Misaligned = new("ASM1005", Error, "Instruction or target is misaligned");

    public static readonly Rule UnfilledSlot = new("ASM2001", Warning, "Unfilled delay slot");
    public static readonly Rule FillableSlot = new("ASM2002", Info, "Delay slot could do useful work");
    public static readonly Rule SplitInSlot = new("ASM2003", Warning, "Several words in a delay slot");
    public static readonly Rule TransferInSlot = new("ASM2004", Warning, "Control transfer in a delay slot");

    public static IEnumerable<Rule> All => typeof(Rules)
        .GetFields(BindingFlags.Public | BindingFlags.Static)
        .Select(member => member.GetValue(null))
        .OfType<Rule>()
        .OrderBy(rule => rule.Id, StringComparer.Ordinal);
}
