using CsCheck;

namespace AsmDsl.Verification.Tests;

/// <summary>Changes one line of a routine, and asks both methods whether it still does the same.</summary>
public class MutantTests
{
    private static readonly string[] SparcLines =
    [
        "nop", "inc %o1", "tst %o0", "cmp %o0, %o1", "subcc %o0, 3, %o2", "addx %o1, %o0, %o1", "subxcc %o1, 1, %o2", "sra %o0, 1, %o0", "sll %o1, %o0, %o2",
        "smul %o0, %o0, %o2", "udiv %o1, %o0, %o2", "sdivcc %o0, 3, %o2", "mulscc %o0, %o1, %o2", "xnor %o0, %o2, %o2", "taddcctv %o0, 4, %o2", "bgu,a done", "ble done",
        "bvs,a done", "ba,a done", "stb %o0, [%sp + 70]", "ldsh [%sp + 70], %o2", "ld [%sp + %o0], %o2", "add %o1, %o2, %o1", "tz 5", "restore",
    ];

    private static readonly string[] MotorolaLines =
    [
        " NOP", " ADDX.B D1,D2", " NEG.B D1", " ASR.B #1,D1", " ROXL.B #3,D2", " LSL.W D1,D2", " EXT.W D1", " ABCD D1,D2", " SLT D2", " BTST #2,D1", " BHI done", " BVS done",
        " MULS D1,D2", " DIVU D1,D2", " SWAP D2", " MOVE.B D1,-2(SP)", " MOVE.W -2(SP),D2", " CMP.B D0,D1", " ADD.B D2,D0", " MOVE SR,D2", " CHK D1,D2", " ROR.B D1,D2",
    ];

    private static readonly string[] RamLines =
        ["LOAD 1", "ADD 2", "SUB =3", "MULT =-2", "DIV =-3", "DIV =0", "STORE 2", "STORE 3", "LOAD *2", "JZERO done", "JGTZ done", "HALT"];

    private static readonly string[] MipsLines =
    [
        " nop", " slt $t0, $a0, $zero", " sltiu $t0, $a0, 9", " srav $v0, $v0, $a0", " sll $a0, $a0, 24", " add $v0, $a0, $a0", " mul $v0, $v0, $t0", " div $t1, $v0, $a0",
        " bgez $a0, done", " beq $t0, $v0, done", " sb $a0, -1($sp)", " lw $v0, -4($sp)", " nor $t0, $t0, $a0", " movn $v0, $t0, $a0", " teq $a0, $zero",
    ];

    [OracleTheory("z3")]
    [InlineData("mips")]
    [InlineData("mips-delayed")]
    public void OnMips(string machine) =>
        Compare(machine, ".text\nf:\n sra $t0, $a0, 31\n xor $v0, $a0, $t0\n subu $v0, $v0, $t0\n li $t1, 0\ndone:\n nop\n jr $ra\n nop", MipsLines);

    [OracleFact("z3")]
    public void OnSparc() => Compare(
        "sparc",
        "f: and %o0, 15, %o0\n clr %o1\n 1: btst 1, %o0\n be 3f\n srl %o0, 1, %o0\n inc %o1\n 3: tst %o0\n bne 1b\n nop\n clr %o2\n done: mov %o1, %o0\n retl\n nop",
        SparcLines);

    [OracleFact("z3")]
    public void On68000() => Compare(
        "m68000",
        " ORG $1000\nf\n MOVE.L 4(SP),D1\n MOVE.L D1,D0\n TST.B D0\n BPL done\n NEG.B D0\n CLR.L D2\ndone\n EXT.W D0\n EXT.L D0\n RTS\n END f",
        MotorolaLines);

    [OracleFact("z3")]
    public void OnTheRam() => Compare("ram", "f:\n LOAD 1\n STORE 2\n JGTZ done\n LOAD =0\n SUB 1\n STORE 2\ndone:\n LOAD 2\n HALT", RamLines);

    private static void Compare(string machine, string source, string[] replacements)
    {
        Compare(machine, source, replacements, new RunOptions { StepLimit = 120 });
        CompareChecked(machine, source, replacements);
    }

    /// <summary>A solver asks more of a checked machine, so it may refute what trying proves. It must not prove what trying refutes.</summary>
    private static void CompareChecked(string machine, string source, string[] replacements) =>
        Mutants(source, replacements).Check(6, text =>
        {
            var mutant = Load(machine, text, new RunOptions { StepLimit = 120, Checked = true });
            var tried = Decide(ByTrying);
            var solved = Decide(BySolver);
            var isStricter = solved.Reason.Contains("starting as", StringComparison.Ordinal);
            Assert.True(tried.Outcome == solved.Outcome || isStricter, $"{text}\nTried: {tried}\nSolved: {solved}");

            ProofResult Decide(ProofOptions method) => Prove.ForAll((sbyte x) => mutant.Call<int>("f", x) * 0 == 0, options: method);
        });

    private static Gen<string> Mutants(string source, string[] replacements)
    {
        var lines = source.Split('\n');
        var places = Enumerable.Range(1, lines.Length - 2).Where(i => lines[i][0] == ' ' && !lines[i].Contains(':', StringComparison.Ordinal)).ToArray();
        return Gen.Select(AnyOf(places), AnyOf(replacements), Gen.Bool, (place, line, inserts) =>
            string.Join('\n', [.. lines[..place], line, .. lines[(inserts ? place : place + 1)..]]));
    }

    private static void Compare(string machine, string source, string[] replacements, RunOptions options)
    {
        var outcomes = new HashSet<ProofOutcome>();
        var original = Load(machine, source, options);
        Mutants(source, replacements).Check(12, text =>
        {
            var mutant = Load(machine, text, options);
            var tried = Decide(ByTrying);
            var solved = Decide(BySolver);

            Assert.True(
                (tried.Outcome, tried.FewestSteps?.Steps, tried.MostSteps?.Steps) == (solved.Outcome, solved.FewestSteps?.Steps, solved.MostSteps?.Steps),
                $"{text}\nTried: {tried}\nSolved: {solved}");
            outcomes.Add(tried.Outcome);

            ProofResult Decide(ProofOptions method) => Prove.Equivalent((sbyte x) => original.Call<int>("f", x), x => mutant.Call<int>("f", x), options: method);
        });
        Assert.Superset(new HashSet<ProofOutcome> { ProofOutcome.Proved, ProofOutcome.Refuted }, outcomes);
    }
}
