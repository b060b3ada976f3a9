using AsmDsl;
using AsmDsl.Sparc;
using static AsmDsl.Sparc.SparcRegister;

namespace TestNamespace;

/// <summary>A program written in C#. Like maths.asm, it is assembled when the project is built.</summary>
[AsmProgram]
public partial class Shifts
{
    [Routine]
    public partial int TimesFive(int n);

    private static void Define(SparcBuilder a) => a
        .Label(nameof(TimesFive))
        .Sll(O0, 2, O1)
        .Retl()
        .Add(O0, O1, O0);
}
