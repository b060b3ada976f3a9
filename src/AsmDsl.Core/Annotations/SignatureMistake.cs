using AsmDsl.Diagnostics;

namespace AsmDsl.Annotations;

/// <summary>What is wrong with one value of a signature.</summary>
/// <param name="Problem">The mistake.</param>
/// <param name="Index">The parameter's position; for the result, the number of parameters.</param>
/// <param name="IsInRegister">Whether the register that it names is to blame, rather than its type.</param>
internal sealed record SignatureMistake(Problem Problem, int Index, bool IsInRegister);
