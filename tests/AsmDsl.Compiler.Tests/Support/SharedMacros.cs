using AsmDsl.Sparc;

namespace AsmDsl.Compiler.Tests.Support;

/// <summary>Macros that a test's project can see only as metadata.</summary>
public static class SharedMacros
{
    public static SparcBuilder ReturnDoubled(SparcBuilder a) => a.Retl().Add(SparcRegister.O0, SparcRegister.O0, SparcRegister.O0);
}
