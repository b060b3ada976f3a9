using System.Numerics;

namespace AsmDsl.Verification.Tests;

/// <summary>Proofs that go through ARM's conditions, flags, shifter and ways of writing pc.</summary>
public class ArmProofTests
{
    [OracleFact("z3")]
    public void ConditionalInstructionsChoose()
    {
        var signed = Routine("cmp r0, r1; movlt r0, r1; bx lr");
        Prove.ForAll((int a, int b) => signed.Call<int>("f", a, b) == Math.Max(a, b)).ThrowIfNotProved();

        var unsigned = Routine("cmp r0, r1; movlo r0, r1; bx lr");
        var counterexample = Refuted(Prove.ForAll((int a, int b) => unsigned.Call<int>("f", a, b) == Math.Max(a, b))).Counterexample;
        Assert.True((int)counterexample["a"]! < 0 != (int)counterexample["b"]! < 0);
    }

    [OracleFact("z3")]
    public void TheCarryJoinsTwoWords()
    {
        var machine = Routine("subs r0, r0, r2; sbc r1, r1, r3; movs r1, r1, asr #1; rrx r0, r0; mov pc, lr");
        Prove.ForAll((long a, long b) => machine.Call<long>("f", a, b) == (a - b) >> 1).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void BitInstructionsMeanWhatTheRuntimesDo()
    {
        var leading = Routine("clz r0, r0; bx lr");
        Prove.ForAll((uint a) => leading.Call<int>("f", a) == BitOperations.LeadingZeroCount(a)).ThrowIfNotProved();

        var trailing = Routine("rbit r0, r0; clz r0, r0; bx lr");
        Prove.ForAll((uint a) => trailing.Call<int>("f", a) == BitOperations.TrailingZeroCount(a)).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void CallsTablesAndConditionalReturnsAreFollowed()
    {
        var machine = Routine("""
            push {r4, lr}; cmp r0, #1; pophi {r4, pc}
            ldr r1, =table; mov lr, pc; ldr pc, [r1, r0, lsl #2]; pop {r4, pc}
            zero: mov r0, #7; bx lr
            one: mov r0, #9; bx lr
            table: .word zero, one
            """);
        Prove.ForAll((uint a) => machine.Call<uint>("f", a) == (a > 1 ? a : 7 + (2 * a))).ThrowIfNotProved();
    }

    private static Simulator Routine(string body) => Load("arm", $"f: {body}\n");
}
