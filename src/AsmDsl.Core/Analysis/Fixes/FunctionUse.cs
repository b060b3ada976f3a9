using AsmDsl.Assembling;

namespace AsmDsl.Analysis;

/// <summary>An operand of a fix: one of the dialect's functions of a value, in place of any that the user has applied to it.</summary>
internal sealed record FunctionUse(ExprFunction Function, Argument Operand);
