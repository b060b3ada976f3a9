using AsmDsl;
using AsmDsl.M68000;
using static AsmDsl.M68000.M68000AddressRegister;
using static AsmDsl.M68000.M68000DataRegister;
using static AsmDsl.M68000.M68000Operand;

namespace Machines.Tests.M68000;

/// <summary>Arguments are long words on the stack, and the result comes back in D0.</summary>
[AsmProgram]
public partial class Products
{
    [Routine]
    public partial int Dot(ReadOnlySpan<short> left, ReadOnlySpan<short> right, int count);

    private static void Define(M68000Builder a) => a
        .Label(nameof(Dot)).Link(A6, 0)
        .MovemL("D2", PreDecrement(Sp))
        .MovemL(At(8, A6), "A0-A1")
        .MoveL(At(16, A6), D2)
        .MoveL(0, D0)
        .BraS("Test")
        .Label(out var next).MoveW(PostIncrement(A0), D1)
        .Muls(PostIncrement(A1), D1)
        .AddL(D1, D0)
        .Label("Test").Dbra(D2, next)
        .MovemL(PostIncrement(Sp), "D2")
        .Unlk(A6)
        .Rts();
}

public class M68000Tests
{
    [Theory]
    [InlineData("level", true)]
    [InlineData("", true)]
    [InlineData("lever", false)]
    public void ARoutineInText(string text, bool expected) => Assert.Equal(expected, new Palindrome().IsPalindrome(text));

    [Fact]
    public void ARoutineInCSharp() => Assert.Equal(4 - 10 + 90_000, new Products().Dot([1, -2, 300], [4, 5, 300], 3));

    [Fact]
    public void TheWholeProgram() => Assert.Equal("It's a palindrome.\n", new Palindrome().Run("racecar\n").Output);

    [Fact]
    public void ATestCanCountCyclesAsWellAsSteps()
    {
        var machine = new Palindrome();
        Assert.Equal(-70, machine.TimesTen(-7));
        Assert.Equal((5, 8 + 4 + 12 + 8 + 16), (machine.Steps, machine.Cycles));
    }
}
