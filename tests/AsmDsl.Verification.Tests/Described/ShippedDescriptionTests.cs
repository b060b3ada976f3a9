namespace AsmDsl.Verification.Tests;

/// <summary>Proofs follow the convention and the surroundings that a description gives.</summary>
public class ShippedDescriptionTests
{
    [OracleFact("z3")]
    public void ArgumentsOnTheStackAndAReturnThroughIt()
    {
        var machine = Load("pdp11", ". = 1000\nmax: mov 2(sp), r0\ncmp r0, 4(sp)\nbge 1$\nmov 4(sp), r0\n1$: rts pc");

        Prove.ForAll((short a, short b) => machine.Call<short>("max", a, b) == Math.Max(a, b), options: BySolver).ThrowIfNotProved();
        Refuted(Prove.ForAll((ushort a, ushort b) => machine.Call<ushort>("max", a, b) == Math.Max(a, b), options: BySolver));
    }

    [OracleFact("z3")]
    public void AFaultIsFollowedIntoItsHandler()
    {
        var machine = Load("pdp11", ". = 10\n.word fix, 0\n. = 1000\nf: mov 2(sp), r0\nccc\n.word 7000\nrts pc\nfix: inc r0\nrti");
        Prove.ForAll((short a) => machine.Call<short>("f", a) == (short)(a + 1), options: BySolver).ThrowIfNotProved();
    }

    [OracleFact("z3")]
    public void ALinkThatIsSpelledOut()
    {
        var machine = Load("paul-load-store", "f: sub(r0, r1, r0) halt g: div(r0, r1, r0)");

        Prove.ForAll((int a, int b) => machine.Call<int>("f", a, b) == unchecked(a - b), options: BySolver).ThrowIfNotProved();
        Faults(FaultKind.DivideByZero, Prove.ForAll((int a, int b) => machine.Call<int>("g", a, b) <= int.MaxValue, options: BySolver));
    }
}
