using System.Numerics;

namespace AsmDsl.Verification.Tests;

public class PathTests
{
    private const string CountDown = "clr %o1\n 1: tst %o0\n be 2f\n nop\n dec %o0\n ba 1b\n inc %o1\n 2: mov %o1, %o0";

    [OracleFact("z3")]
    public void ALoopOverEveryBitCountsThem()
    {
        var count = Leaf("clr %o1\n 1: btst 1, %o0\n be 2f\n srl %o0, 1, %o0\n inc %o1\n 2: tst %o0\n bne 1b\n nop\n mov %o1, %o0");

        // One step before the loop and three after it; a lap takes six, or seven if its bit is set.
        Assert.Equal((10, 116), StepsOf(Prove.ForAll((ushort x) => count.Call<int>("f", x) == BitOperations.PopCount(x), options: BySolver)));
    }

    [OracleFact("z3")]
    public void ALoopBeyondTheBoundIsNeverProved()
    {
        var machine = Leaf(CountDown);
        var options = BySolver with { LoopBound = 11 };
        Assert.Equal((7, 67), StepsOf(Prove.ForAll((uint n) => machine.Call<uint>("f", n) == n, n => n <= 10, options)));
        Unknown("more than 11 times", Prove.ForAll((uint n) => machine.Call<uint>("f", n) == n, n => n <= 11, options));
        Assert.Equal(9u, Refuted(Prove.ForAll((uint n) => machine.Call<uint>("f", n) != 9, options: options)).Counterexample["n"]);
    }

    [OracleFact("z3")]
    public void RunningOutOfStepsIsUnknown()
    {
        var machine = Leaf(CountDown, new RunOptions { StepLimit = 66 });
        Unknown("RunOptions.StepLimit", Prove.ForAll((uint n) => machine.Call<uint>("f", n) == n, n => n <= 10, BySolver));
        Unknown("for n = 10", Prove.ForAll((uint n) => machine.Call<uint>("f", n) == n, n => n <= 10, ByTrying));
    }

    [OracleFact("z3")]
    public void AReachableFaultRefutes()
    {
        var divide = Leaf("wr %g0, %y\n nop\n nop\n nop\n udiv %o0, %o1, %o0");
        var load = Leaf("ld [%o0], %o0");
        var jump = Leaf("jmp %o0\n nop");
        Faults(FaultKind.DivideByZero, Prove.ForAll((uint a, uint b) => divide.Call<uint>("f", a, b) >= 0));
        Prove.ForAll((uint a, uint b) => divide.Call<uint>("f", a, b) == 0, (a, b) => b != 0 && a == 0).ThrowIfNotProved();
        Faults(FaultKind.MisalignedAccess, Prove.ForAll((uint a) => load.Call<uint>("f", a) >= 0, a => a % 4 != 0));
        Faults(FaultKind.InvalidAddress, Prove.ForAll((uint a) => jump.Call<uint>("f", a) >= 0, a => a == 4, BySolver));
    }

    [OracleFact("z3")]
    public void AddressesAndJumpsMayDependOnTheInputs()
    {
        var table = Load("sparc", "f: and %o0, 3, %o0\n set t, %o1\n retl\n ldub [%o1 + %o0], %o0\n t: .byte 0, 1, 4, 9");
        Prove.ForAll((int i) => table.Call<int>("f", i) == (i & 3) * (i & 3)).ThrowIfNotProved();

        var cases = Load("sparc", "f: and %o0, 8, %o0\n set t, %o1\n jmp %o1 + %o0\n nop\n t: retl\n mov 5, %o0\n retl\n mov 6, %o0");
        Prove.ForAll((int i) => cases.Call<int>("f", i) == ((i & 8) == 0 ? 5 : 6)).ThrowIfNotProved();

        var anywhere = Leaf("and %o0, 0xffc, %o0\n sub %sp, %o0, %o0\n ld [%o0], %o0");
        Unknown("an address depends on the inputs", Prove.ForAll((int i) => anywhere.Call<int>("f", i) == 0));
    }

    [OracleFact("z3")]
    public void ArraysArePassedByAddress()
    {
        var larger = Leaf("ld [%o0], %o1\n ld [%o0 + 4], %o0\n cmp %o0, %o1\n bl,a 1f\n mov %o1, %o0\n 1: nop");
        Prove.ForAll((int a, int b) => larger.Call<int>("f", new[] { a, b }) == Math.Max(a, b)).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void CodeMayRewriteItself()
    {
        // The low bits of the argument become the immediate of the ADD at Patch.
        var machine = Load("wi11", """
            Prog     .ORIG   x3000
            Begin    TRAP    x33
                     AND     R0,R0,#7
                     LD      R1,Patch
                     ADD     R1,R1,R0
                     ST      R1,Patch
            Patch    ADD     R0,R0,#0
                     TRAP    x31
                     TRAP    x25
                     .END    Begin
            """);
        Prove.ForAll((short x) => machine.Run($"{x}").Output == $"{2 * (x & 7)}", options: BySolver).ThrowIfNotProved();
        Faults(FaultKind.InvalidInput, Prove.ForAll((int x) => machine.Run($"{x}").Output == $"{2 * (x & 7)}"));
    }

    [OracleFact("z3")]
    public void RegisterWindowsCarryValuesThroughTheStack()
    {
        var sum = Load("sparc", """
            f:  save %sp, -96, %sp
                subcc %i1, 1, %o1
                be 1f
                 mov %i0, %o0
                call f
                 nop
                add %i0, %o0, %i0
            1:  ret
                 restore
            """);
        Prove.ForAll((int x) => sum.Call<int>("f", x, 40) == 40 * x).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void WhatCannotBeSeenThroughIsUnknown()
    {
        var real = Leaf("st %o0, [%sp + 68]\n ld [%sp + 68], %f0\n fitos %f0, %f0\n fstoi %f0, %f0\n st %f0, [%sp + 68]\n ld [%sp + 68], %o0");
        Unknown("depends on the inputs", Prove.ForAll((short x) => real.Call<int>("f", x) == x, options: BySolver));
        var watched = Leaf("nop", new RunOptions { Trace = _ => { } });
        Unknown("a trace", Prove.ForAll((int x) => watched.Call<int>("f", x) == x));
    }

    [OracleFact("z3")]
    public void TheProgramsOwnHandlerIsFollowed()
    {
        var machine = Load("m68000", """
                    ORG $14
                    DC.L zero
                    ORG $1000
            f       MOVE.L 4(SP),D1
                    MOVEQ #0,D0
                    DIVU D1,D0
                    RTS
            zero    MOVEQ #-1,D0
                    RTE
                    END f
            """);
        Prove.ForAll((int x) => machine.Call<int>("f", x) == ((short)x == 0 ? -1 : 0)).ThrowIfNotProved();
    }
}
