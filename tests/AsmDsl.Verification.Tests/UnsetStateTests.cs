namespace AsmDsl.Verification.Tests;

/// <summary>Routines that are right only by luck, on checked and scrambled machines.</summary>
public class UnsetStateTests
{
    public static TheoryData<bool, bool> Kinds => new() { { true, false }, { false, true }, { true, true } };

    [OracleTheory("z3")]
    [MemberData(nameof(Kinds))]
    public void WhatWasNeverSetMayHoldAnything(bool isChecked, bool isScrambled)
    {
        var options = new RunOptions { Checked = isChecked, Scramble = isScrambled };
        var sum = Leaf("add %o1, %o0, %o0", options);
        var stack = Leaf("ld [%sp - 8], %o1\n add %o1, %o0, %o0", options);
        var rarely = Leaf("cmp %o1, 1234\n be,a 1f\n clr %o0\n 1: nop", options);
        var careful = Leaf("clr %o1\n st %o1, [%sp - 8]\n ld [%sp - 8], %o2\n add %o2, %o0, %o0", options);
        Refuted(Prove.ForAll((int n) => sum.Call<int>("f", n) == n));
        Refuted(Prove.ForAll((int n) => stack.Call<int>("f", n) == n));
        Assert.Contains("%o1", Refuted(Prove.ForAll((byte n) => rarely.Call<int>("f", n) == n)).Reason, StringComparison.Ordinal);
        Prove.ForAll((int n) => careful.Call<int>("f", n) == n).ThrowIfNotProved();

        sum.SetRegister("%o1", 0);
        Prove.ForAll((int n) => sum.Call<int>("f", n) == n).ThrowIfNotProved();
    }

    [OracleTheory("z3")]
    [MemberData(nameof(Kinds))]
    public void ADivisionNeedsItsHighWordSet(bool isChecked, bool isScrambled)
    {
        var options = new RunOptions { Checked = isChecked, Scramble = isScrambled };
        var forgetful = Leaf("udiv %o0, 4, %o0", options);
        var careful = Leaf("wr %g0, %y\n nop\n nop\n nop\n udiv %o0, 4, %o0", options);
        Refuted(Prove.ForAll((uint n) => forgetful.Call<uint>("f", n) == n / 4));
        Refuted(Prove.ForAll((byte n) => forgetful.Call<uint>("f", n) == n / 4));
        Prove.ForAll((uint n) => careful.Call<uint>("f", n) == n / 4).ThrowIfNotProved();
    }

    [OracleTheory("z3")]
    [MemberData(nameof(Kinds))]
    public void BreakingTheConventionRefutes(bool isChecked, bool isScrambled)
    {
        var options = new RunOptions { Checked = isChecked, Scramble = isScrambled };
        var machine = Load("mips", ".text\nf: move $v0, $a0\n bne $a0, 99, done\n li $s0, 1\ndone: jr $ra", options);
        Faults(FaultKind.RegisterNotRestored, Prove.ForAll((int n) => machine.Call<int>("f", n) == n));
        Faults(FaultKind.RegisterNotRestored, Prove.ForAll((byte n) => machine.Call<int>("f", n) == n, options: ByTrying));
        Prove.ForAll((int n) => machine.Call<int>("f", n) == n, n => n != 99).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void TheOtherChecksAreFollowedToo()
    {
        var options = new RunOptions { CheckLeaks = true };
        var index = Leaf("and %o1, 12, %o1\n ld [%o0 + %o1], %o0", options);
        Faults(FaultKind.OutOfBounds, Prove.ForAll((int a, int i) => index.Call<int>("f", new[] { a, a, a }, i) * 0 == 0));
        Prove.ForAll((int a, int i) => index.Call<int>("f", new[] { a, a, a, a }, i) == a).ThrowIfNotProved();

        var heap = Load("sparc", """
            f:  save %sp, -96, %sp
                call malloc
                 mov 4, %o0
                cmp %i0, 1000
                be 1f
                 mov %o0, %l0
                st %i0, [%l0]
            1:  cmp %i0, 2000
                be 2f
                 ld [%l0], %l1
                call free
                 nop
                cmp %i0, 3000
                be,a 2f
                 ld [%l0], %l1
            2:  ret
                 restore %l1, 0, %o0
            """, options);
        Faults(FaultKind.UnsetValue, Prove.ForAll((int n) => heap.Call<int>("f", n) * 0 == 0, n => n < 2000));
        Faults(FaultKind.MemoryLeak, Prove.ForAll((int n) => heap.Call<int>("f", n) == n, n => n > 1000 && n != 3000));
        Faults(FaultKind.UseAfterFree, Prove.ForAll((int n) => heap.Call<int>("f", n) == n, n => n > 2000));
        Prove.ForAll((int n) => heap.Call<int>("f", n) == n && heap.Call<int>("f", 7) == 7, n => n > 3000).ThrowIfNotProved();
    }
}
