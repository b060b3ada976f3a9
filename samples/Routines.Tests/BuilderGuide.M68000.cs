using AsmDsl;
using AsmDsl.M68000;
using static AsmDsl.M68000.M68000AddressRegister;
using static AsmDsl.M68000.M68000DataRegister;
using static AsmDsl.M68000.M68000Operand;

namespace Routines.Tests;

[AsmProgram]
public partial class Greeting
{
    [Routine]
    public partial byte Letter(int index);

    private static void Define(M68000Builder a) => a
        .Forward(out var text)
        .Label(nameof(Letter)).MoveL(At(4, Sp), D0)
        .MovemL(D2.To(D4) | A2, PreDecrement(Sp))
        .Lea(text, A2)
        .MoveB(At(0, A2, D0.L), D0)
        .MovemL(PostIncrement(Sp), D2.To(D4) | A2)
        .Rts()
        .Label(text).DcB(AsmValue.Text("Hello"), 13, 10, 0);
}

public partial class BuilderGuide
{
    [Fact]
    public void TextAndNumbersShareADirective() => Assert.Equal([(byte)'o', 13], [new Greeting().Letter(4), new Greeting().Letter(5)]);
}
