using System.Numerics;

namespace AsmDsl.Verification.Tests;

/// <summary>Idioms that turn on PowerPC's carry, rotates and condition fields, for every input.</summary>
public class PowerPcTests
{
    [OracleFact("z3")]
    public void CountingZerosIsExact()
    {
        var machine = Routine("cntlzw 3, 3");

        Prove.ForAll((uint x) => machine.Call<int>("f", x) == BitOperations.LeadingZeroCount(x), options: BySolver).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void AShiftAndItsCarryDivide()
    {
        var right = Routine("srawi 3, 3, 3; addze 3, 3");
        var wrong = Routine("srawi 3, 3, 3");

        Prove.ForAll((int x) => right.Call<int>("f", x) == x / 8, options: BySolver).ThrowIfNotProved();
        Assert.True((int)Refuted(Prove.ForAll((int x) => wrong.Call<int>("f", x) == x / 8, options: BySolver)).Counterexample["x"] < 0);
    }

    [OracleFact("z3")]
    public void PairsOfRegistersSubtract()
    {
        var machine = Routine("subfc 4, 6, 4; subfe 3, 5, 3");

        Prove.ForAll((long a, long b) => machine.Call<long>("f", a, b) == a - b, options: BySolver).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void AConditionalReturnGivesTheLargerInTwoOrFourSteps()
    {
        var machine = Routine("cmpw 7, 3, 4; bgelr 7; mr 3, 4");

        Assert.Equal((2, 4), StepsOf(Prove.ForAll((int a, int b) => machine.Call<int>("f", a, b) == Math.Max(a, b), options: BySolver)));
    }

    [OracleFact("z3")]
    public void AFrameKeepsTheLinkAndTheCallersRegisters()
    {
        var machine = Routine("stwu 1,-16(1); mflr 0; stw 0,20(1); stw 31,12(1); mr 31,3; bl g; add 3,3,31; "
            + "lwz 31,12(1); lwz 0,20(1); mtlr 0; addi 1,1,16; blr; g: rotlwi 3,3,8");

        Prove.ForAll((uint x) => machine.Call<uint>("f", x) == x + BitOperations.RotateLeft(x, 8), options: BySolver).ThrowIfNotProved();
    }

    private static Simulator Routine(string body) => Load("powerpc", $"f: {body}; blr");
}
