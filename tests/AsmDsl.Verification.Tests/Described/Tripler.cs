using AsmDsl.Nib;
using static AsmDsl.Nib.NibRegister;

namespace AsmDsl.Verification.Tests;

[AsmProgram]
public partial class Tripler
{
    [Routine]
    public partial short Triple(short n);

    private static void Define(NibBuilder a) => a.Label("triple").Mov(R1, R0).Add(R0, R0).Add(R0, R1).Ret();
}
