using AsmDsl.Nib;
using static AsmDsl.Nib.NibRegister;

namespace AsmDsl.Verification.Tests;

/// <summary>Claims about the generated classes of a described machine, whose simulator class is the user's code and not ours.</summary>
public class DescribedMachineTests
{
    [OracleFact("z3")]
    public void ARoutineOfAFileIsProved()
    {
        var result = Prove.ForAll((short a, short b) => new LargerProgram().Max(a, b) == Math.Max(a, b), options: BySolver);

        Assert.Equal((4, 5), StepsOf(result));
    }

    [OracleFact("z3")]
    public void AWrongRoutineIsRefuted()
    {
        var result = Refuted(Prove.ForAll((short a, short b) => new LargerProgram().HastyMax(a, b) == Math.Max(a, b), options: BySolver));

        Assert.NotEqual((short)result.Counterexample!["a"]! < 0, (short)result.Counterexample["b"]! < 0);
    }

    [OracleFact("z3")]
    public void ACapturedMachineKeepsItsRegistersAndData()
    {
        var machine = new LargerProgram();
        machine.Registers.R2 = 9;

        Prove.ForAll((short a, short b) => machine.Max(a, b) == machine.Last && machine.GetRegister<ushort>("r2") == 9, options: BySolver)
            .ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void ARoutineOfADefineIsProved() =>
        Prove.ForAll((short n) => new Tripler().Triple(n) == (short)(3 * n), options: BySolver).ThrowIfNotProved();

    [Fact]
    public void EveryInputCanBeTriedWithTypedRegisters()
    {
        var machine = new Tripler();

        Prove.ForAll((sbyte n) => machine.Triple(n) == 3 * n && machine.Registers.R1 == (ushort)n, options: ByTrying).ThrowIfNotProved();
    }

    [Fact]
    public void AClaimMayUseTheBuilderAndTheDescription()
    {
        Prove.ForAll(
            (bool twice) => new NibSimulator(new NibBuilder().Label("f").Add(R0, twice ? R0 : R1).Ret().Build())
                .Call<short>("f", (short)4, (short)1) == (twice ? 8 : 5),
            options: ByTrying).ThrowIfNotProved();
        Prove.ForAll((bool stays) => Assembler.Assemble(NibMachine.Description, stays ? "ret" : "go").Succeeded == stays, options: ByTrying)
            .ThrowIfNotProved();
    }
}
