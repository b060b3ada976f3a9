using System.Globalization;
using System.Numerics;

namespace AsmDsl.Verification.Tests;

public class ProgramTests
{
    private const string Larger = "READ 0\n READ 1\n STORE 2\n SUB 1\n JGTZ one\n WRITE 1\n JUMP two\n one: WRITE 2\n two: HALT";

    [OracleFact("z3")]
    public void TheLargerOfTwoIntegersTakesSevenOrEightSteps() => ProveLarger("z3");

    [OracleFact("cvc5")]
    public void Cvc5ServesAsWell()
    {
        ProveLarger("cvc5");
        var machine = Leaf("sra %o0, 31, %o1\n xor %o0, %o1, %o0\n sub %o0, %o1, %o0");
        var options = new ProofOptions { Solver = "cvc5" };
        Assert.Equal(int.MinValue, Refuted(Prove.ForAll((int a) => machine.Call<int>("f", a) >= 0, options: options)).Counterexample["a"]);
    }

    [OracleFact("z3")]
    public void OutputIsComparedAsText()
    {
        var machine = Load("ram", Larger);
        Refuted(Prove.ForAll((int a, int b) => machine.Run($"{a} {b}").Output == $"{Math.Max(a, b)}"));
        Refuted(Prove.ForAll((int a, int b) => machine.Run($"{a} {b}").Output == $"{a}\n"));
        Faults(FaultKind.EndOfInput, Prove.ForAll((int a) => machine.Run($"{a}").ExitCode == 0));
        Prove.ForAll((int a) => machine.Run(a + " -5").Output == (a > -5 ? a.ToString(CultureInfo.InvariantCulture) + "\n" : "-5\n")).ThrowIfNotProved();
        Prove.ForAll((int a) => machine.Run($"{a} 5").Output != "05\n" && machine.Run($"5 {a}").Steps <= 8).ThrowIfNotProved();
        Unknown("touch digits", Prove.ForAll((uint a) => machine.Run($"{a * 10L} 0").Output == $"{a}0\n", a => a > 0));
        Unknown("digit by digit", Prove.ForAll((uint a) => machine.Run($"{a}0 0").ExitCode == 0));
    }

    [OracleFact("z3")]
    public void TheRamDividesDownwardsAndHoldsMoreThanAnInt()
    {
        var machine = Load("ram", "half: LOAD 1\n DIV =-2\n HALT\n sum: LOAD 1\n ADD 2\n HALT\n at: LOAD *1\n HALT");
        Prove.ForAll((BigInteger a) => machine.Call<BigInteger>("half", a) == -a >> 1).ThrowIfNotProved();
        Prove.ForAll((int a, int b) => machine.Call<long>("sum", a, b) == (long)a + b).ThrowIfNotProved();
        Assert.IsType<OverflowException>(Refuted(Prove.ForAll((int a, int b) => machine.Call<int>("sum", a, b) == a + b)).Failure);
        Prove.ForAll((int i, int b) => machine.Call<int>("at", i, b) == (i == 2 ? b : i), (i, b) => i >= 0 && i <= 2).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void MachinesOfBothKindsAreCompared()
    {
        var ram = Load("ram", "f: LOAD 1\n SUB 2\n JGTZ one\n LOAD 2\n HALT\n one: LOAD 1\n HALT");
        var sparc = Leaf("cmp %o0, %o1\n bl,a 1f\n mov %o1, %o0\n 1: nop");
        Prove.Equivalent((int a, int b) => ram.Call<int>("f", a, b), (a, b) => sparc.Call<int>("f", a, b)).ThrowIfNotProved();

        var floor = Load("ram", "f: LOAD 1\n MULT =-3\n DIV =-12\n HALT");
        var shift = Leaf("sra %o0, 2, %o0");
        Prove.Equivalent((short a) => floor.Call<int>("f", a), a => shift.Call<int>("f", a), options: BySolver).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void Hram0KeepsAHeapForEachPath()
    {
        // Replaces its input with its magnitude, by way of a block that is freed if the input is zero or more.
        var machine = Load("hram0", """
            BEGIN CODE
                put 0, r0
                put 1, r4
                lod r0, r1
                mal r4, r3
                brn r1, negative
                fre r3
                hlt
            negative:
                sub r1, r0, r1
                sto r1, r3
                lod r3, r5
                sto r5, r0
                hlt
            END CODE
            """);
        Assert.Equal((7, 10), StepsOf(Prove.ForAll((BigInteger a) => machine.Run($"{a}").Output == $"{BigInteger.Abs(a)}\n")));
    }

    [OracleFact("z3")]
    public void CharactersPassThrough()
    {
        var machine = Load("sparc-isem", "start: ta 2\n xor %o0, 32, %o0\n ta 1\n ta 0");
        Prove.ForAll((char c) => machine.Run($"{c}").Output == $"{(char)(c - 32)}", c => c >= 'a' && c <= 'z', BySolver).ThrowIfNotProved();
        Assert.NotEqual(ProofOutcome.Proved, Prove.ForAll((char c) => machine.Run($"{c}").Output == $"{(char)(c ^ 32)}", options: BySolver).Outcome);
    }

    [OracleFact("z3")]
    public void AnnaReadsAndWritesWords()
    {
        var machine = Load("anna", "in r1\n in r2\n add r1 r1 r2\n out r1\n .halt");
        Prove.ForAll((short a, ushort b) => machine.Run($"{a}\n{b}\n").Output == $"{(short)(a + b)}\n").ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void MipsReadsAnIntegerFromEachLine()
    {
        var machine = Load("mips", ".text\nmain: li $v0, 5\n syscall\n move $t0, $v0\n li $v0, 5\n syscall\n add $a0, $t0, $v0\n li $v0, 1\n syscall\n li $v0, 10\n syscall");
        Prove.ForAll((short a, short b) => machine.Run($"{a}\n{b}").Output == $"{a + b}").ThrowIfNotProved();
        Faults(FaultKind.Overflow, Prove.ForAll((int a, int b) => machine.Run($"{a}\n{b}\n").Output == $"{a + b}"));
        Unknown("digit by digit", Prove.ForAll((short a, short b) => machine.Run($"{a} {b}").Output == $"{a}"));
    }

    private static void ProveLarger(string solver)
    {
        var machine = Load("ram", Larger);
        var result = Prove.ForAll(
            (BigInteger a, BigInteger b) => machine.Run($"{a} {b}").Output == $"{BigInteger.Max(a, b)}\n", options: new ProofOptions { Solver = solver });

        Assert.Equal((7, 8), StepsOf(result));
        Assert.True((BigInteger)result.FewestSteps!.Input["a"] > (BigInteger)result.FewestSteps.Input["b"]);
        Assert.True((BigInteger)result.MostSteps!.Input["a"] <= (BigInteger)result.MostSteps.Input["b"]);
    }
}
