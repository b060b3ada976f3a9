using System.Globalization;
using System.Text;
using AsmDsl.Devices;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Devices;

public class SicInterruptTests
{
    private const int CallArea = 0x100, ProgramArea = 0x130, TimerArea = 0x160, InputArea = 0x190;
    private const int Main = 0x400, Handler = 0x300, Log = 0x20000;

    private static readonly string[] Plain =
        ["ADD #7", "SUB #3", "MUL #5", "COMP #900", "TIX #40", "ADDR A,S", "SHIFTL A,3", "+STA 0x10000"];
    private static readonly string[] Jumps = ["J", "JEQ", "JLT", "JGT"];

    [Fact]
    public void BothTiersTakeInterruptsAtTheSameInstructions()
    {
        long compiledSteps = 0;
        var taken = 0;
        Gen.Int.Check(30, seed =>
        {
            // The handler logs the old SW, PC and A, and counts in X.
            var random = new Random(seed);
            var handler = $"LDX count\n{LogWord(6)}{LogWord(9)}{LogWord(12)} STX count\n STI #{random.Next(20, 300)}\n LPS {TimerArea}";
            var program = Assembled.From("sicxe", Kernel(0x200, RandomLoop(random), TimerArea, handler));
            var plain = RunInBursts(program, Tiering.InterpretOnly, seed, longestBurst: 10_000);
            var compiled = RunInBursts(program, Tiering.CompileAtOnce, seed, longestBurst: 300);

            var log = LogOf(plain);
            Assert.Equal(log, LogOf(compiled));
            Assert.Equal(plain.Pc, compiled.Pc);
            compiledSteps += compiled.Processor.CompiledSteps;
            taken += log.Chunk(3).Count(entry => entry[0] != 0);
        });

        Assert.True(compiledSteps > 10_000, $"Only {compiledSteps} steps ran compiled.");
        Assert.True(taken > 300, $"Only {taken} interrupts were taken.");

        static string LogWord(int offset) => $" LDA {TimerArea + offset}\n +STA {Log},X\n TIX #0\n TIX #0\n TIX #0\n";
    }

    [Theory]
    [InlineData("SVC 9", CallArea, 9, 2)]
    [InlineData("DIV #0", ProgramArea, 0, 3)]
    [InlineData("DIVR T,A", ProgramArea, 0, 2)]
    [InlineData("BYTE X'FC0000'", ProgramArea, 0, 3)]
    [InlineData("+WD #1", ProgramArea, 1, 4)]
    [InlineData("RD #0", ProgramArea, 1, 3)]
    [InlineData("TD #0", ProgramArea, 1, 3)]
    [InlineData("STSW count", ProgramArea, 1, 3)]
    [InlineData("STI #5", ProgramArea, 1, 3)]
    [InlineData("LPS state", ProgramArea, 1, 3)]
    [InlineData("SSK count", ProgramArea, 1, 3)]
    [InlineData("SIO", ProgramArea, 1, 1)]
    [InlineData("+LDA 0xFFFFF", ProgramArea, 2, 4)]
    public void AHandlerGetsTheCodeAndTheNextAddress(string instruction, int area, int code, int length)
    {
        foreach (var tier in Running.Tiers)
        {
            var machine = Running.Load("sicxe", Kernel(0xC00, instruction, area, "J *"), new RunOptions { Tiering = tier });

            machine.Run();

            Assert.Equal((code << 16) | 1, machine.GetRegister<int>("SW"));
            Assert.Equal([0xC00, Main + length], WordsAt(machine, area + 6, 2));
        }
    }

    [Fact]
    public void AnInterruptSavesEveryRegisterAndLpsBringsThemBack()
    {
        const string Fill = "LDA #1\n LDX #2\n LDL #3\n LDB #4\n LDS #5\n LDT #6\n LDF #3\n COMP #2\n SVC 1\n J *";
        const string Spoil = "CLEAR A\n CLEAR X\n CLEAR L\n CLEAR B\n CLEAR S\n CLEAR T\n FLOAT\n COMP #0\n LPS 0x100";
        var machine = Running.Load("sicxe", Kernel(0x800, Fill, CallArea, Spoil));

        machine.Run();

        Assert.Equal([0x840, Main + 26, 1, 2, 3, 4, 5, 6, 0x402C00, 0], WordsAt(machine, CallArea + 6, 10));
        Assert.Equal([1, 2, 3, 4, 5, 6, 0x840], "A X L B S T SW".Split(' ').Select(name => machine.GetRegister<int>(name)));
        Assert.Equal(0x402C00000000, machine.GetRegister<long>("F"));
    }

    [Theory]
    [InlineData(0x000, "DIV #0", ProgramArea, FaultKind.DivideByZero)]
    [InlineData(0x400, "DIV #0", CallArea, FaultKind.DivideByZero)]
    [InlineData(0x000, "WD #1", ProgramArea, FaultKind.PrivilegedInstruction)]
    [InlineData(0x401, "SIO", ProgramArea, FaultKind.PrivilegedInstruction)]
    [InlineData(0x800, "SVC 1", ProgramArea, FaultKind.UnhandledTrap)]
    [InlineData(0x200, "J *", ProgramArea, FaultKind.UnhandledTrap)]
    public void WithoutAHandlerAFaultStaysOne(int status, string main, int area, FaultKind kind) =>
        Assert.Equal(kind, Running.Fault("sicxe", Kernel(status, main, area, "J *")).Kind);

    [Fact]
    public void AMaskedCallDoesNothing() =>
        Assert.Equal("a", Running.Run("sicxe", Kernel(1, "LDA #97\n SVC 1\n WD #1\n J *", CallArea, "J *")).Output);

    [Theory]
    [InlineData(0x200, "J *")]
    [InlineData(0x202, "DIV #0")]
    public void AJumpToItselfAndAnIdleMachineWaitForTheTimer(int status, string main)
    {
        var handler = $"LDA count\n ADD #1\n STA count\n COMP #3\n JEQ *\n +STI #100000\n LPS {TimerArea}";
        var machine = Running.Load("sicxe", Kernel(status, main, TimerArea, handler));

        machine.Run();

        // The timer starts at zero, so the first interrupt comes at once.
        Assert.InRange(machine.GetTime().TotalMilliseconds, 200, 200.1);
        Assert.InRange(machine.Steps, 1, 30);
    }

    [Theory]
    [InlineData(0x100, true)]
    [InlineData(0xC00, false)]
    public void ATestCanRaiseTheInputClass(int status, bool isTaken)
    {
        var machine = Running.Load("sicxe", Kernel(status, "ADD #1\n J main", InputArea, "J *"));
        machine.RunFor(TimeSpan.FromMilliseconds(1));

        machine.RaiseInterrupt(4);

        Assert.Equal(isTaken, machine.RunFor(TimeSpan.FromMilliseconds(1)).IsFinished);
    }

    [Fact]
    public void ACheckedRunMaySaveRegistersThatAreNotSet()
    {
        var source = Kernel(0x801, "LDA #97\n SVC 1\n WD #1\n J *", CallArea, "LPS 0x100");

        Assert.Equal("a", Running.Run("sicxe", source, options: new() { Checked = true }).Output);
    }

    /// <summary>A program that starts some code with a status word, and has a handler for one class.</summary>
    private static string Kernel(int status, string main, int area, string handler) => $"""
        kernel  START 0
                LPS state
        count   WORD 0
        state   WORD 0,0,{status},main,0,0,0,0,0,0,0,0
                ORG {area}
                WORD 1,serve
                ORG {Handler}
        serve   {handler}
                ORG {Main}
        main    {main}
                END kernel
        """;

    private static string RandomLoop(Random random)
    {
        const int Blocks = 6;
        var text = new StringBuilder("CLEAR X\n");
        for (var block = 0; block < Blocks; block++)
        {
            var lines = random.GetItems(Plain, 3);
            var jump = $"{Jumps[random.Next(Jumps.Length)]} b{random.Next(block + 1, Blocks + 1)}";
            text.Append(CultureInfo.InvariantCulture, $"b{block} {lines[0]}\n {lines[1]}\n {lines[2]}\n {jump}\n");
        }

        return text + $"b{Blocks} J b0";
    }

    private static Simulator RunInBursts(Assembled program, Tiering tier, int seed, int longestBurst)
    {
        const int Steps = 4000;
        var random = new Random(seed);
        var machine = program.Load(new RunOptions { Tiering = tier });
        while (machine.Steps < Steps)
        {
            machine.RunUntil(Math.Min(Steps, machine.Steps + random.Next(1, longestBurst)));
        }

        return machine;
    }

    private static int[] LogOf(Simulator machine) => WordsAt(machine, Log, 600);

    private static int[] WordsAt(Simulator machine, int address, int count)
    {
        var memory = machine.Processor.Memory(machine.Processor.Machine.DataSpace);
        return [.. Enumerable.Range(0, count).Select(i => (int)memory.Peek((ulong)(address + (3 * i)), 3))];
    }
}
