using System.Numerics;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Simulation;

/// <summary>When code is compiled, and that nobody can tell. The expected values are plain arithmetic.</summary>
public class CompiledCodeTests
{
    private const string Loops = """
        triangle:
                clr     %o1
        1:      deccc   %o0
                bge,a   1b
                 add    %o1, %o0, %o1
                retl
                 mov    %o1, %o0
        fib:    save    %sp, -96, %sp
                cmp     %i0, 2
                bl      2f
                 nop
                call    fib
                 sub    %i0, 1, %o0
                mov     %o0, %l0
                call    fib
                 sub    %i0, 2, %o0
                add     %l0, %o0, %i0
        2:      ret
                 restore
        divide: mov     %g0, %y
                udiv    %o0, %o0, %o1
                ba      divide
                 dec    %o0
        cases:  clr     %o1                     ! adds 1, 10, 100 or 1000 by the low bits of the count
        3:      and     %o0, 3, %g1
                sll     %g1, 3, %g1
                set     4f, %g2
                jmp     %g2 + %g1
                 deccc  %o0
        4:      ba      5f
                 add    %o1, 1, %o1
                ba      5f
                 add    %o1, 10, %o1
                ba      5f
                 add    %o1, 100, %o1
                add     %o1, 1000, %o1
        5:      bg      3b
                 nop
                retl
                 mov    %o1, %o0
        patch:  set     6f, %g1                 ! adds the low 10 bits of each count, as an immediate that it rewrites
                clr     %o1
                ld      [%g1], %g2
                andn    %g2, 0x3ff, %g2
        7:      and     %o0, 0x3ff, %g3
                or      %g2, %g3, %g3
                st      %g3, [%g1]
        6:      add     %o1, 0, %o1
                deccc   %o0
                bg      7b
                 nop
                retl
                 mov    %o1, %o0
        """;

    private readonly ProgramImage image = new(Assembled.From("sparc", Loops).Image);

    private int Compilations => ProgramLoader.VersionOf(image, RunOptions.Default).Compiler.Compilations;

    [Fact]
    public void AShortRunCompilesNothing()
    {
        Assert.Equal(499_500, new Simulator(image).Call<int>("triangle", 1000));
        Assert.Equal(0, Compilations);
    }

    [Theory]
    [InlineData("triangle", 1_000_000, 1783293664)]
    [InlineData("fib", 27, 196_418)]
    [InlineData("cases", 400_000, 111_100_000)]
    [InlineData("patch", 512 * 1024, 512 * 523_776)]
    public void HotCodeRunsCompiledAfterAFewCompilations(string routine, int argument, int result)
    {
        var machine = new Simulator(image);

        Assert.Equal(result, machine.Call<int>(routine, argument));
        Assert.InRange(Compilations, 1, 4);
        Assert.True(machine.Steps - machine.Processor.CompiledSteps < 400_000 + (routine == "patch" ? machine.Steps / 6 : 0), $"{machine.Processor.CompiledSteps} of {machine.Steps}");
    }

    [Fact]
    public void ThePiecesOfALongLoopJoinUp()
    {
        var machine = Running.Load("sparc", "f: clr %o1\n1:\n.rept 1500\n inc 3, %o1\n.endr\n deccc %o0\n bg 1b\n nop\n retl\n mov %o1, %o0");

        Assert.Equal(1500 * 3 * 4000, machine.Call<int>("f", 4000));
        Assert.InRange(machine.Processor.Program.Compiler.Compilations, 4, 6);
        Assert.InRange(machine.Processor.CompiledSteps, machine.Steps * 9 / 10, machine.Steps);
    }

    [Fact]
    public void ACheckedLoopOfSixtyInstructionsIsCompiledWhole()
    {
        const string Source = "f: clr %o1\n1:\n.rept 60\n addcc %o1, 3, %o1\n.endr\n deccc %o0\n bg 1b\n nop\n retl\n mov %o1, %o0";
        var machine = Running.Load("sparc", Source, new RunOptions { Checked = true });

        Assert.Equal(60 * 3 * 20_000, machine.Call<int>("f", 20_000));
        Assert.Equal(1, machine.Processor.Program.Compiler.Compilations);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void CompiledCodeTakesOverAgainAfterEachWindowSpill(bool isChecked)
    {
        const string CountsItsDepth = "f: save %sp, -96, %sp\n.rept 20\n inc %i1\n.endr\n subcc %i0, 1, %o0\n be 1f\n mov %i1, %o1\n call f\n nop\n mov %o0, %i1\n1: ret\n restore %i1, 0, %o0";
        var machine = Running.Load("sparc", CountsItsDepth, new RunOptions { Checked = isChecked });
        machine.Call("f", 10_000, 0);
        var (steps, compiled) = (machine.Steps, machine.Processor.CompiledSteps);

        Assert.Equal(20 * 10_000, machine.Call<int>("f", 10_000, 0));
        Assert.InRange(machine.Processor.CompiledSteps - compiled, (machine.Steps - steps) * 3 / 4, machine.Steps);
    }

    [Fact]
    public void AnInstructionThatRanAsAPlaceholderIsStillCompiled()
    {
        // The first of 7000 (hex) passes runs the nop. The rest add 3 and 5 by turns, four times over.
        const string Source = """
            pass:   load sum
            first:  nop
            second: nop
            third:  nop
            fourth: nop
                    store sum
                    load next
                    xor flip
                    store next
                    store first
                    store second
                    store third
                    store fourth
                    load left
                    sub one
                    store left
                    jmpe done
                    jmp pass
            done:   load sum
                    printH
                    halt
            sum:    dw 0
            one:    dw 1
            left:   dw 7000
            three:  dw 3
            five:   dw 5
            flip:   dw 1
            next:   add five
            """;
        var machine = Running.Load("ibcm", Source);

        Assert.Equal($"{4 * ((0x3800 * 3) + (0x37FF * 5)) % 0x10000:x4}\n", machine.Run().Output);
        Assert.InRange(machine.Steps - machine.Processor.CompiledSteps, 0, 110_000);
    }

    [Theory]
    [InlineData("LOAD =-7\nDIV =2", "-4")]
    [InlineData("LOAD =-8\nDIV =8", "-1")]
    [InlineData("LOAD =-7\nDIV =1", "-7")]
    [InlineData("LOAD =-7\nDIV =-2", "3")]
    [InlineData("LOAD =-2147483648\nMULT =-2147483648", "4611686018427387904")]
    [InlineData("LOAD =2147483648\nMULT =-3", "-6442450944")]
    [InlineData("LOAD =4611686018427387903\nADD =1\nDIV =2", "2305843009213693952")]
    [InlineData("LOAD =-4611686018427387904\nSUB =1\nADD =1", "-4611686018427387904")]
    public void CompiledIntegersAreExactAtTheEdgesOfTheirShortCuts(string commands, string result) =>
        Assert.Equal(result + "\n", Running.Load("ram", commands + "\nWRITE 0", new RunOptions { Tiering = Tiering.CompileAtOnce }).Run().Output);

    [Theory]
    [InlineData(0, 32)]
    [InlineData(1, 31)]
    [InlineData(0x0001_8000, 15)]
    [InlineData(-1, 0)]
    public void BothTiersCountLeadingZeros(int word, int count) => Assert.All(Running.Tiers, tier =>
        Assert.Equal(count, Running.Load("powerpc", "f: cntlzw 3, 3\n blr", new RunOptions { Tiering = tier }).Call<int>("f", word)));

    [Fact]
    public void CompiledCodeServesOtherMachinesOnOtherThreads()
    {
        new Simulator(image).Call("triangle", 200_000);
        var compilations = Compilations;
        Parallel.For(1000, 1016, n =>
        {
            var machine = new Simulator(image);
            Assert.Equal(n * (n - 1) / 2, machine.Call<int>("triangle", n));
            Assert.Equal((3 * n) + 5, machine.Steps);
            Assert.True(machine.Processor.CompiledSteps > 2 * n);
        });
        Assert.Equal(compilations, Compilations);
    }

    [Fact]
    public void OneMachinesPatchDoesNotReachAnother()
    {
        var (patched, plain) = (new Simulator(image), new Simulator(image));
        patched.Call("triangle", 200_000);
        patched.Memory.Write(image.Symbols["triangle"] + 12, 0x92026002); // add %o1, 2, %o1

        Assert.Equal(400_000, patched.Call<int>("triangle", 200_000));
        Assert.Equal(499_500, plain.Call<int>("triangle", 1000));
    }

    [Fact]
    public void AFaultInCompiledCodeIsExact()
    {
        var machine = new Simulator(image);
        var fault = Assert.Throws<MachineFaultException>(() => machine.Call("divide", 100_000));

        Assert.Equal((FaultKind.DivideByZero, 21, 400_001L), (fault.Kind, fault.Location.Line, machine.Steps));
        Assert.True(machine.Processor.CompiledSteps > 0);
    }

    [Theory]
    [InlineData(300_000)]
    [InlineData(300_001)]
    [InlineData(300_002)]
    public void TheStepLimitIsExactAndTheRunCanGoOn(int limit)
    {
        var machine = new Simulator(image, new RunOptions { StepLimit = limit });
        machine.Enter("triangle", 150_000);

        Assert.Throws<MachineFaultException>(machine.Continue);
        Assert.Equal(limit, machine.Steps);
        Assert.Equal(450_005, machine.Continue().Steps);
        Assert.Equal(unchecked((int)(150_000L * 149_999 / 2)), machine.GetRegister<int>("%o0"));
    }

    [Fact]
    public void IntegersOutgrowTheWordInCompiledCode()
    {
        const string CountThenDouble = "LOAD =60000\nw: SUB =1\nJGTZ w\nLOAD =1\nSTORE 1\nLOAD =30000\nd: STORE 2\nLOAD 1\nADD 1\nSTORE 1\nLOAD 2\nSUB =1\nJGTZ d\nWRITE 1";
        Assert.Equal(BigInteger.Pow(2, 30_000), BigInteger.Parse(Running.Load("ram", CountThenDouble, new RunOptions { MemoryLimit = 4 << 20 }).Run().Output, null));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NothingIsAllocatedForEachInstruction(bool isCompiled)
    {
        var machine = new Simulator(image, new RunOptions { Tiering = isCompiled ? Tiering.Adaptive : Tiering.InterpretOnly });
        machine.Call("triangle", 100_000);

        Assert.InRange(Allocated(() => machine.Call("triangle", 100_000)), 0, 8192);
    }

    [Fact]
    public void AFreshMachineAndOneCallAllocateLittle()
    {
        var signature = new Runtime.RoutineSignature("fib", image.Symbols["fib"], new(typeof(int)), new Runtime.RoutineValue(typeof(int)));
        CallFresh();

        Assert.InRange(Allocated(CallFresh), 0, 16 * 1024);

        void CallFresh()
        {
            var call = new Runtime.RoutineCall(new Simulator(image), signature);
            call.Pass(5);
            call.Invoke();
            Assert.Equal(5, call.Result<int>());
        }
    }

    private static long Allocated(Action action)
    {
        var before = GC.GetAllocatedBytesForCurrentThread();
        action();
        return GC.GetAllocatedBytesForCurrentThread() - before;
    }
}
