using AsmDsl.Devices;
using AsmDsl.Simulation;
using AsmDsl.Tests.Debugging;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Devices;

public class SparcInterruptTests
{
    internal const string PolledEcho = """
        _start: set 0xffff0000, %g1
        key:    ldub [%g1 + 12], %g2
                btst 0x80, %g2
                be key
                nop
                ldub [%g1 + 8], %g3
        ready:  ldub [%g1 + 4], %g2
                btst 0x80, %g2
                be ready
                cmp %g3, '.'
                bne key
                stb %g3, [%g1]
                ta 0
        """;

    private const long Beater = 0x40000;
    private const long Log = 0x50000;

    // Logs where it came from and a register that the loop changes, and then serves the metronome.
    private const string LoggingHandler = """
                st %l1, [%g7]
                st %l2, [%g7 + 4]
                st %g2, [%g7 + 8]
                add %g7, 12, %g7
                st %g0, [%g6]
                jmp %l1
                rett %l2
        """;

    private static readonly string[] Plain =
    [
        "inc %g2", "addcc %g2, %g3, %g3", "xorcc %g3, 37, %g4", "btst 1, %g3", "ld [%g6], %g4", "add %g4, %g2, %g2", "nop",
        "wr %g0, 0x0a0, %psr", "wr %g0, 0x5a0, %psr", "wr %g0, 0xfa0, %psr", "wr %g0, 0x080, %psr",
    ];

    private static readonly string[] Branches = ["ba", "ba,a", "be", "be,a", "bne", "bne,a", "bneg"];

    [Fact]
    public void BothTiersTakeInterruptsAtTheSameInstructions()
    {
        long compiledSteps = 0;
        var takenInSlots = 0;
        Gen.Int.Check(30, seed =>
        {
            var program = Assembled.From("sparc-bare", WithTable(RandomLoop(new Random(seed)), LoggingHandler));
            var plain = RunInBursts(program, Tiering.InterpretOnly, seed, longestBurst: 10_000);
            var compiled = RunInBursts(program, Tiering.CompileAtOnce, seed, longestBurst: 300);

            var log = LogOf(plain);
            Assert.Equal(log, LogOf(compiled));
            Assert.Equal(plain.Pc, compiled.Pc);
            compiledSteps += compiled.Processor.CompiledSteps;
            takenInSlots += log.Chunk(3).Count(entry => entry.Length == 3 && entry[1] != entry[0] + 4);
        });

        Assert.True(compiledSteps > 10_000, $"Only {compiledSteps} steps ran compiled.");
        Assert.True(takenInSlots > 20, $"Only {takenInSlots} interrupts came in a delay slot.");
    }

    [Theory]
    [InlineData(0x4a0, 5, true)]
    [InlineData(0x5a0, 5, false)]
    [InlineData(0xfa0, 15, true)]
    [InlineData(0xf80, 15, false)]
    public void ARequestIsTakenAboveTheLevelWithTrapsEnabled(int psr, int level, bool isTaken)
    {
        var machine = Running.Load("sparc-bare", WithTable($"wr %g0, {psr}, %psr\nspin: ba spin\n inc %g2", "rd %tbr, %g5\n ta 0"));
        machine.RunFor(TimeSpan.FromMicroseconds(50));

        machine.RaiseInterrupt(level);

        Assert.Equal(isTaken, machine.RunFor(TimeSpan.FromMicroseconds(50)).IsFinished);
        Assert.Equal(isTaken ? (0x10 + level) << 4 : 0, machine.GetRegister<int>("%g5"));
    }

    [Fact]
    public void AnInterruptWithNoHandlerIsAFault()
    {
        var machine = Running.Load("sparc-bare", "_start: wr %g0, 0xa0, %psr\nspin: ba spin\n inc %g2");
        machine.RaiseInterrupt(3);

        var fault = Assert.Throws<MachineFaultException>(() => machine.Run());

        Assert.Contains("level 3 came, and the trap table has nothing at 0x00000130", fault.Message, StringComparison.Ordinal);
        Assert.Throws<ArgumentOutOfRangeException>(() => machine.RaiseInterrupt(0));
    }

    [Fact]
    public void ALoopThatAHandlerEndsIsNoMistake()
    {
        const string Waits = "wr %g0, 0xa0, %psr\n clr %g5\nspin: tst %g5\n be spin\n nop\n wr %g0, 0x80, %psr\n ta 0";

        Assert.Empty(Assembled.From("sparc-bare", WithTable(Waits, "mov 1, %g5\n jmp %l1\n rett %l2")).Findings);
    }

    [Fact]
    public void TheTerminalIsPolled()
    {
        var result = Running.Run("sparc-bare", PolledEcho, "ab.");

        // The second and third characters each wait for the one before, which takes 100 steps.
        Assert.Equal("ab.", result.Output);
        Assert.InRange(result.Steps, 200, 240);
    }

    [Fact]
    public void ACharacterThatIsSentTooSoonIsLostAndSetsTheErrorBit()
    {
        const string Hasty = "_start: set 0xffff0000, %g1\n mov 'a', %g2\n stb %g2, [%g1]\n stb %g2, [%g1]\n ldub [%g1 + 4], %g3\n ta 0";
        var machine = Running.Load("sparc-bare", Hasty);

        Assert.Equal("a", machine.Run().Output);
        Assert.Equal(0x40, machine.GetRegister<int>("%g3"));
    }

    [Fact]
    public void TheKeyboardAndTheDisplayInterrupt()
    {
        // The display's handler sends the next key, so the keyboard's interrupt is needed only for the first.
        const string Main = """
                    set 0xffff0000, %g1
                    mov 0x20, %g2
                    stb %g2, [%g1 + 4]
                    stb %g2, [%g1 + 12]
                    wr %g0, 0xa0, %psr
            spin:   ba spin
                    inc %g3
            """;
        const string Handler = """
                    stb %g0, [%g1 + 12]
                    rd %tbr, %l3
                    sll %g4, 12, %g4
                    or %g4, %l3, %g4
                    ldub [%g1 + 8], %l3
                    cmp %l3, '.'
                    te 0
                    stb %l3, [%g1]
                    jmp %l1
                    rett %l2
            """;
        foreach (var tier in Running.Tiers)
        {
            var machine = Running.Load("sparc-bare", WithTable(Main, Handler), new RunOptions { Tiering = tier });
            Assert.Empty(machine.RunFor(TimeSpan.FromMilliseconds(1)).Output);

            machine.Type("a.");

            Assert.Equal("a", machine.Continue().Output);
            Assert.Equal(0x1C0_1B0, machine.GetRegister<int>("%g4"));
        }
    }

    [Fact]
    public void TheDebuggerStepsBackThroughADevicesWork()
    {
        using var client = new TestClient();
        var text = "_start: set 0xffff0000, %g1\nwait: ldub [%g1 + 4], %g2\n btst 0x80, %g2\n be wait\n inc %g3\n ba wait\n stb %g3, [%g1]";
        var image = new ProgramImage(Assembled.From("sparc-bare", text).Image);
        var debugger = client.Load(image);
        debugger.Step(700_000);
        foreach (var step in (long[])[699_999, 530_001, 7])
        {
            debugger.StepBack(debugger.Steps - step);

            var plain = new Simulator(image);
            plain.RunUntil(step);
            Assert.Equal(plain.Processor.Pc, debugger.Processor.Pc);
            Assert.Equal(plain.Processor.Board.Clock.NextAlarm, debugger.Processor.Board.Clock.NextAlarm);
        }
    }

    /// <summary>A program whose trap table sends every interrupt to one handler.</summary>
    private static string WithTable(string main, string handler) => $"""
        _start: ba begin
                nop
                .skip 0x110 - 8
                .rept 15
                ba handler
                nop
                .skip 8
                .endr
        handler:
        {handler}
        begin:
        {main}
        """;

    private static string RandomLoop(Random random)
    {
        const int Blocks = 6;
        var text = $"set {Beater}, %g6\n set {Log}, %g7\n wr %g0, 0xa0, %psr\n";
        for (var block = 0; block < Blocks; block++)
        {
            // Branches go forward, so that every block may run. Half of the loops never change the mask.
            var choices = Plain.AsSpan(0, random.Next(2) == 0 ? Plain.Length : 7);
            var target = random.Next(block + 1, Blocks + 1);
            var lines = random.GetItems<string>(choices, 3);
            text += $"b{block}: {lines[0]}\n {lines[1]}\n {Branches[random.Next(Branches.Length)]} b{target}\n {lines[2]}\n";
        }

        return text + $"b{Blocks}: ba b0\n inc %g2\n";
    }

    private static Simulator RunInBursts(Assembled program, Tiering tier, int seed, int longestBurst)
    {
        const int Steps = 4000;
        var random = new Random(seed);
        var machine = program.Load(new RunOptions { Tiering = tier });
        machine.Memory.Map(Beater, 4, new Metronome(TimeSpan.FromMicroseconds(random.Next(20, 400)), line: random.Next(1, 16)));
        machine.Memory.Map(Beater + 8, 4, new Metronome(TimeSpan.FromMicroseconds(random.Next(50, 400))));
        while (machine.Steps < Steps)
        {
            machine.RunUntil(Math.Min(Steps, machine.Steps + random.Next(1, longestBurst)));
        }

        return machine;
    }

    private static int[] LogOf(Simulator machine) => [.. machine.Memory.View<int>(Log, (int)(machine.GetRegister<long>("%g7") - Log) / 4)];
}
