using System.Globalization;
using System.Text;
using AsmDsl.Devices;
using AsmDsl.Simulation;
using AsmDsl.Tests.Devices;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.M68000;

public class M68000InterruptTests
{
    private const long Beater = 0x40000;
    private const long Log = 0x50000;
    private const string Installs = " lea $64,a0| moveq #6,d0|next move.l #handler,(a0)+| dbra d0,next|";

    private static readonly TimeSpan Moment = TimeSpan.FromMilliseconds(1);

    private static readonly string[] Plain =
    [
        "addq.l #1,d2", "add.l d2,d3", "mulu d2,d4", "divs #7,d3", "move.l (a5),d4", "rol.l d2,d3", "movem.l d0-d7/a0-a4,$2000",
        "move #$2000,sr", "ori #$0700,sr", "eori #$0500,sr", "andi #$F8FF,sr",
    ];

    private static readonly string[] Branches = ["bra", "beq", "bne", "bmi", "bcs"];

    [Fact]
    public void BothTiersTakeInterruptsAtTheSameInstructions()
    {
        long compiledSteps = 0;
        long taken = 0;
        Gen.Int.Check(30, seed =>
        {
            var program = Assembled.From("m68000", EasyProgram.Of(RandomLoop(new Random(seed))));
            var plain = RunInBursts(program, Tiering.InterpretOnly, seed, longestBurst: 10_000);
            var compiled = RunInBursts(program, Tiering.CompileAtOnce, seed, longestBurst: 300);

            Assert.Equal(LogOf(plain), LogOf(compiled));
            Assert.Equal((plain.Pc, plain.Cycles), (compiled.Pc, compiled.Cycles));
            Interlocked.Add(ref compiledSteps, compiled.Processor.CompiledSteps);
            Interlocked.Add(ref taken, LogOf(plain).Length / 3);
        });

        Assert.True(compiledSteps > 5_000, $"Only {compiledSteps} steps ran compiled.");
        Assert.True(taken > 100, $"Only {taken} interrupts were taken.");
    }

    [Theory]
    [InlineData(0x2400, 5, true)]
    [InlineData(0x2500, 5, false)]
    [InlineData(0x2700, 7, true)]
    [InlineData(0x0011, 1, true)]
    public void ARequestIsTakenAboveTheMask(int status, int level, bool isTaken)
    {
        var machine = EasyProgram.Load($"{Installs} move #{status},sr|spin lea 1(a2),a2| bra spin|handler", "m68000");
        machine.RunFor(Moment);
        var (resumesAt, cycles) = (machine.Pc, machine.Cycles);

        machine.RaiseInterrupt(level);

        Assert.Equal(isTaken, machine.RunFor(Moment).IsFinished);
        if (isTaken)
        {
            Assert.Equal((0x2000 | (level << 8) | (status & 0xFF), 44), (machine.GetRegister<int>("sr"), machine.Cycles - cycles));
            Assert.Equal((status, resumesAt), (machine.Memory.Read<short>(0xFFFFF6), machine.Memory.Read<int>(0xFFFFF8)));
        }
    }

    [Fact]
    public void RequestsWaitWhileMaskedAndTheHighestGoesFirst() => Assert.Equal("-532", EasyProgram.Output(
        $"{Installs} move #$2700,sr| task 32,5| task 32,6,$82,1| task 32,6,$85,2| task 32,6,$83,3| task 23,1| task 32,6,0| task 6,'-'"
        + "| move #$2000,sr| simhalt|handler move sr,d1| lsr #8,d1| and.l #7,d1| task 3| rte"));

    [Theory]
    [InlineData("m68000", 0, "!-")]
    [InlineData(EasyProgram.Id, 0, "-!")]
    [InlineData(EasyProgram.Id, 1, "!-")]
    public void Easy68KTakesNoneUntilExceptionsAreEnabled(string id, int setting, string expected)
    {
        var options = new RunOptions { Settings = setting == 0 ? null : new Dictionary<string, long> { ["exceptions"] = setting } };
        var source = $"{Installs} task 32,6,$81,6| task 23,1| task 6,'-'| task 32,5| simhalt|handler task 6,'!'| rte";

        Assert.Equal(expected, EasyProgram.Load(source, id, options).Run().Output);
    }

    [Fact]
    public void StopWaitsForATimerAndEndsTheRunWhenNoneIsLeft() => Assert.Equal("19 32", EasyProgram.Output(
        $"{Installs} task 32,5| task 32,6,$84,250| stop #$2000| stop #$2300| task 32,6,4| stop #$2000| task 14|handler task 8| show d1| rte",
        machine: "m68000"));

    [Fact]
    public void AnInterruptWithNoHandlerIsAFault()
    {
        var fault = Running.Fault(EasyProgram.Id, EasyProgram.Of(" task 32,5| task 32,6,$83,1|spin addq #1,d7| bra spin"));

        Assert.Contains("level 3 came, but it has no handler; store the address of one at $6C", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AHeldLevelSevenInterruptsOnceEachTimeItRises()
    {
        var machine = EasyProgram.Load($"{Installs} move #$2700,sr|spin addq #1,d6| bra spin|handler addq #1,d7| nop| clr {Beater}| rte", "m68000");
        machine.Memory.Map(Beater, 4, new Metronome(Moment, line: 7));

        machine.RunFor(Moment * 5.5);

        Assert.Equal(5, machine.GetRegister<int>("d7"));
    }

    /// <summary>The handler logs the status and the address that it was given and a register that the loop changes.</summary>
    private static string RandomLoop(Random random)
    {
        const int Blocks = 6;
        var text = new StringBuilder($"{Installs} lea {Beater},a5| lea {Log},a6| task 32,6,{0x80 + random.Next(1, 8)},{random.Next(2, 9)}|");
        for (var block = 0; block < Blocks; block++)
        {
            var lines = random.GetItems<string>(Plain.AsSpan(0, random.Next(2) == 0 ? Plain.Length : 7), 3);
            var branch = $"{Branches[random.Next(Branches.Length)]}.w block{random.Next(block + 1, Blocks + 1)}";
            text.Append(CultureInfo.InvariantCulture, $"block{block} {string.Join("| ", lines)}| {branch}|");
        }

        return text + $"block{Blocks} addq.l #1,d2| bra block0|handler move.l (sp),(a6)+| move.l 2(sp),(a6)+| move.l d2,(a6)+| clr.l (a5)| rte";
    }

    private static Simulator RunInBursts(Assembled program, Tiering tier, int seed, int longestBurst)
    {
        const int Steps = 4000;
        var random = new Random(seed);
        var machine = program.Load(new RunOptions { Tiering = tier });
        machine.Memory.Map(Beater, 4, new Metronome(TimeSpan.FromMicroseconds(random.Next(500, 6000)), line: random.Next(1, 8)));
        while (machine.Steps < Steps)
        {
            machine.RunUntil(Math.Min(Steps, machine.Steps + random.Next(1, longestBurst)));
        }

        return machine;
    }

    private static int[] LogOf(Simulator machine) => [.. machine.Memory.View<int>(Log, (int)(machine.GetRegister<long>("a6") - Log) / 4)];
}
