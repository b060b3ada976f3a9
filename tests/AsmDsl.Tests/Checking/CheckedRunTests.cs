using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Checking;

/// <summary>Each routine here gives the right answer by luck. A comment marks the line of the fault, and that of its cause.</summary>
public class CheckedRunTests
{
    private const string Malloc16 = "f: save %sp, -96, %sp\n call malloc ! allocates\n mov 16, %o0\n mov %o0, %l0\n";
    private const string Leave = " ret\n restore %g0, 7, %o0\n";

    [Theory]
    [InlineData("f: add %o1, 7, %o2 ! cause\n mov %o2, %o0\n retl\n nop ! fault", "the result depends on %o1")]
    [InlineData("f: tst %g3 ! cause\n bne 1f ! fault\n nop\n1: retl\n mov 7, %o0", "this branch depends on %g3")]
    [InlineData("f: bvs 1f ! fault cause\n nop\n1: retl\n mov 7, %o0", "the V flag")]
    [InlineData("f: ld [%sp + %g2], %g1 ! fault cause\n retl\n mov 7, %o0", "this address depends on %g2")]
    [InlineData("f: ld [%sp - 8], %g1 ! cause\n st %g1, [%sp - 16]\n ld [%sp - 16], %g2\n retl\n add %g2, 7, %o0 ! fault", "memory at")]
    [InlineData("f: save %sp, -96, %sp\n add %l3, 7, %i0 ! cause\n ret\n restore ! fault", "%l3")]
    [InlineData("f: save %sp, -96, %sp\n mov %l1, %o0 ! cause\n call putchar ! fault\n nop\n" + Leave, "what putchar does depends on %l1")]
    [InlineData(Malloc16 + " ld [%l0 + 4], %l1 ! cause\n ret\n restore %l1, 7, %o0 ! fault", "since it was allocated at 1.asm(2,")]
    public void AnUnsetValueMayNotDecideAnything(string source, string reason) => AssertCaught("sparc", source, FaultKind.UnsetValue, reason);

    [Theory]
    [InlineData("f: mov 0, %l2 ! cause\n retl\n mov 7, %o0 ! fault", "%l2, which it must preserve")]
    [InlineData("f: sub %sp, 8, %sp ! cause\n retl\n mov 7, %o0 ! fault", "the stack pointer")]
    [InlineData("f: save %sp, -96, %sp\n call g\n nop\n" + Leave + "g: mov 5, %l4 ! cause\n retl\n nop ! fault", "%l4")]
    [InlineData("f: save %sp, -96, %sp\n call g\n nop\n" + Leave + "g: retl\n mov 5, %l4 ! cause fault", "%l4")]
    [InlineData("f: save %sp, -96, %sp\n call g\n tst %g0\n" + Leave + "g: be 1f\n nop\n retl\n nop\n1: mov 5, %l4 ! cause\n retl\n nop ! fault", "%l4")]
    [InlineData("f: save %sp, -96, %sp\n call g\n nop\n" + Leave + "g: bn,a g\n retl\n mov 5, %l4 ! cause\n retl\n nop ! fault", "%l4")]
    [InlineData("f: save %sp, -96, %sp\n call h\n nop\n call g\n nop\n" + Leave + "g: mov 5, %l4 ! cause\nh: retl\n nop ! fault", "%l4")]
    public void RegistersMustBeRestored(string source, string reason) => AssertCaught("sparc", source, FaultKind.RegisterNotRestored, reason);

    [Theory]
    [InlineData(" stb %g0, [%l0 + 16] ! fault\n", FaultKind.OutOfBounds, "writes past the end of the block of 16 bytes")]
    [InlineData(" ld [%l0 - 4], %g1 ! fault\n", FaultKind.OutOfBounds, "reads before the start")]
    [InlineData(" clr %o1\n call memset ! fault\n mov 17, %o2\n", FaultKind.OutOfBounds, "past the end")]
    [InlineData(" call free ! cause\n nop\n st %g0, [%l0] ! fault\n", FaultKind.UseAfterFree, "which was freed at 1.asm(5,")]
    public void TheHeapIsGuarded(string misuse, FaultKind kind, string reason) =>
        AssertCaught("sparc", (kind == FaultKind.OutOfBounds ? Malloc16.Replace("allocates", "cause") : Malloc16) + misuse + Leave, kind, reason);

    [Fact]
    public void OverwritingAPreservedRegisterWithZeroShows()
    {
        var fault = Running.Fault("mips", "main: jal f\n li $v0, 10\n syscall\nf: li $s0, 0\n jr $ra", options: new RunOptions { Checked = true });
        Assert.Equal((FaultKind.RegisterNotRestored, 5, 4), (fault.Kind, fault.Location.Line, fault.Cause?.Line));
    }

    [Fact]
    public void AStubbedLeafRightAfterARecursiveCallIsNoFault()
    {
        var machine = Running.Load("mips", """
            f:    addi $sp, $sp, -8; sw $ra, ($sp); addi $a0, $a0, -1; move $v0, $0
                  beqz $a0, done
                  jal f
                  jal leaf
            done: lw $ra, ($sp); addi $sp, $sp, 8; jr $ra
            leaf: jr $ra
            """, new RunOptions { Checked = true });
        machine.Stub("leaf", () => 9);

        Assert.Equal(9, machine.Call<int>("f", 5));
    }

    [Fact]
    public void FreeingTwiceIsAFault()
    {
        var fault = Fault("sparc", Malloc16 + " call free\n nop\n call free\n mov %l0, %o0\n" + Leave, new RunOptions { Checked = true });
        Assert.Equal((FaultKind.DoubleFree, 7, 5), (fault.Kind, fault.Location.Line, fault.Cause?.Line));
    }

    [Fact]
    public void LeaksAreFaultsOnlyOnRequest()
    {
        Assert.Equal(7, Running.Load("sparc", Malloc16 + Leave, new RunOptions { Checked = true }).Call<int>("f"));
        Assert.Equal(7, Running.Load("sparc", Malloc16 + " call free\n nop\n" + Leave, new RunOptions { CheckLeaks = true }).Call<int>("f"));
        var fault = Fault("sparc", Malloc16 + Leave, new RunOptions { CheckLeaks = true });
        Assert.Equal((FaultKind.MemoryLeak, 2), (fault.Kind, fault.Cause?.Line));
        Assert.Equal(3, Running.Fault("hram0", "BEGIN CODE\nput 4, r0\nmal r0, r1\nhlt\nEND CODE\n", options: new RunOptions { CheckLeaks = true }).Cause?.Line);
    }

    [Fact]
    public void CodeMayNotBeWritten() =>
        AssertCaught("sparc", "f: set 1f, %g1\n st %g0, [%g1] ! fault\n retl\n mov 7, %o0\n1: nop ! cause", FaultKind.WriteToCode, "over the instruction");

    [Fact]
    public void ASpanHasEnds()
    {
        const string OneTooMany = "f: ld [%o0 + 8], %o1\n retl\n ld [%o0], %o0";
        int[] pair = [7, 8];
        var fault = Assert.Throws<MachineFaultException>(() => Running.Load("sparc", OneTooMany, new RunOptions { Checked = true }).Call<int>("f", pair));

        Assert.Equal(7, Running.Load("sparc", OneTooMany).Call<int>("f", pair));
        Assert.Equal((FaultKind.OutOfBounds, 1), (fault.Kind, fault.Location.Line));
        Assert.Contains("reads past the end of argument 1, which has 8 bytes", fault.Reason);
    }

    [Fact]
    public void AStackMayNotOutgrowItsSpace()
    {
        const string Deep = """
                    .data
            below:  .word 1, 2, 3, 4
            floor:  .skip 32
            top:    .text
            start:  set top, %sp
                    mov 10, %o0
            1:      st %o0, [%sp - 4]
                    deccc %o0
                    bg 1b
                     dec 4, %sp
                    ta 0
            """;
        var fault = Running.Fault("sparc-isem", Deep, options: new RunOptions { Checked = true });

        Assert.True(Running.Run("sparc-isem", Deep).IsFinished);
        Assert.Equal((FaultKind.StackOverflow, 7, 3), (fault.Kind, fault.Location.Line, fault.Cause?.Line));
        Assert.Contains("into below+1", fault.Reason);
        Assert.True(Running.Run("sparc-isem", Deep.Replace("mov 10", "mov 8"), options: new RunOptions { Checked = true }).IsFinished);
    }

    [Theory]
    [InlineData("wi11", "P .ORIG x3000\n LD R0,Sum\n TRAP x31\n TRAP x25\nSum .BLKW #1\n .END", 3, 2)]
    [InlineData("m68000", " ORG $1000\nS MOVE.W #5,D1\n TST.L D1\n BEQ S\n SIMHALT\n END S", 4, 3)]
    [InlineData("sparc", "main: mov %g4, %o0\n retl\n nop", 3, 1)]
    [InlineData("mips", "main: addi $a0, $t0, 1\n li $v0, 1\n syscall\n jr $ra", 3, 1)]
    [InlineData("anna", "addi r1 r2 1\nout r1\n.halt", 2, 1)]
    [InlineData("sicxe", "P START 0\n LDA N\n COMP #0\n JGT H\nH J H\nN RESW 1\n END P", 4, 2)]
    public void OtherMachinesAreCheckedByTheSameCode(string machine, string source, int line, int cause)
    {
        var fault = Running.Fault(machine, source, options: new RunOptions { Checked = true });

        Assert.True(Running.Run(machine, source).IsFinished);
        Assert.Equal((FaultKind.UnsetValue, line, cause), (fault.Kind, fault.Location.Line, fault.Cause?.Line));
    }

    [Theory]
    [InlineData("sparc", "main: st %g5, [%sp - 8]\n ldd [%sp - 8], %g2\n and %g2, 0, %o0\n retl\n xor %g3, %g3, %g3")]
    [InlineData("sparc", "main: save %sp, -128, %sp\n add %fp, -16, %o0\n add %fp, -32, %o1\n call memcpy\n mov 16, %o2\n ret\n restore %g0, 0, %o0")]
    [InlineData("sparc", "main: save %sp, -96, %sp\n call g\n nop\n ret\n restore\ng: save %sp, -96, %sp\n mov 1, %l0\n call h\n restore\nh: retl\n clr %o0")]
    [InlineData("m68000", " ORG $1000\nS MOVE.W #5,D1\nL SUBQ.W #1,D1\n BNE L\n SIMHALT\n END S")]
    [InlineData("wi11", "P .ORIG x3000\n AND R0,R0,#0\n TRAP x31\n TRAP x25\n .END")]
    public void CopyingOrDiscardingAnUnsetValueIsNoFault(string machine, string source) =>
        Assert.True(Running.Run(machine, source, options: new RunOptions { Checked = true }).IsFinished);

    [Fact]
    public void ALoopThatCopiesUnsetValuesIsCompiledAndStillChecked()
    {
        const string Saves = "f: st %g5, [%sp - 8]\n ld [%sp - 8], %g4\n deccc %o0\n bg f\n nop\n retl\n mov %g4, %o0";
        var machine = Running.Load("sparc", Saves, new RunOptions { Checked = true });
        var fault = Assert.Throws<MachineFaultException>(() => machine.Call<int>("f", 400_000));

        Assert.Equal((FaultKind.UnsetValue, 1), (fault.Kind, fault.Cause?.Line));
        Assert.InRange(machine.Processor.CompiledSteps, 1_800_000, machine.Steps);
    }

    [Fact]
    public void AScrambledStartIsReplayedByItsSeed()
    {
        const string Lucky = "f: ld [%sp - 8], %o1\n retl\n add %o1, %g2, %o0\ng: ld [%g0], %g0\n .data\nkept: .word 9\n .skip 4";
        var (first, again, other) = (Load(1), Load(1), Load(2));

        Assert.Equal(0, Running.Load("sparc", Lucky).Call<int>("f"));
        Assert.Equal(first.Call<int>("f"), again.Call<int>("f"));
        Assert.NotEqual(first.Call<int>("f"), other.Call<int>("f"));
        first.Memory.View<int>("kept", 2).AssertEqual(9, 0);
        Assert.EndsWith("scrambled with seed 2.", Assert.Throws<MachineFaultException>(() => other.Call("g")).Message);

        static Simulator Load(int seed) => Running.Load("sparc", Lucky, new RunOptions { Scramble = true, Seed = seed });
    }

    private static MachineFaultException Fault(string machine, string source, RunOptions options) =>
        Assert.Throws<MachineFaultException>(() => Running.Load(machine, source, options).Call<int>("f"));

    private static void AssertCaught(string machine, string source, FaultKind kind, string reason)
    {
        Assert.Equal(7, Running.Load(machine, source).Call<int>("f"));
        foreach (var tier in (Tiering[])[Tiering.InterpretOnly, Tiering.CompileAtOnce])
        {
            var fault = Fault(machine, source, new RunOptions { Checked = true, Tiering = tier });
            Assert.Contains(reason, fault.Reason);
            Assert.Equal((kind, LineOf("fault"), LineOf("cause")), (fault.Kind, fault.Location.Line, fault.Cause?.Line));
        }

        int LineOf(string mark) => 1 + Array.FindIndex(source.Split('\n'), line => line.Split('!') is [_, var comment] && comment.Contains(mark));
    }
}
