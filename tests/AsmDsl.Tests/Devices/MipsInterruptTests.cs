using System.Globalization;
using System.Text;
using AsmDsl.Devices;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Devices;

public class MipsInterruptTests
{
    private const long Beater = 0x10020000, Log = 0x10030000;

    // Logs where it came from and a register that the loop changes, and then serves the metronome.
    private const string LoggingHandler = """
                .ktext 0x80000180
                mfc0 $k0, $14
                sw $k0, 0($s7)
                sw $t0, 4($s7)
                addiu $s7, $s7, 8
                sw $zero, 0($s6)
                eret
        """;

    private static readonly string[] Plain =
    [
        "addiu $t0, $t0, 1", "addu $t1, $t1, $t0", "xori $t2, $t1, 37", "andi $t2, $t1, 1", "subu $t0, $t0, $t2", "nop",
        "mtc0 $s1, $12", "mtc0 $s1, $12", "mtc0 $zero, $12",
    ];

    private static readonly string[] Branches = ["b", "j", "jal", "beqz $t2,", "bnez $t2,", "beql $t2, $zero,", "bltz $t1,"];

    [Theory]
    [InlineData("mips")]
    [InlineData("mips-delayed")]
    [InlineData("mips-mars-delayed")]
    public void BothTiersTakeInterruptsAtTheSameInstructions(string id)
    {
        long compiledSteps = 0;
        var taken = 0;
        Gen.Int.Check(15, seed =>
        {
            var program = Assembled.From(id, RandomLoop(new Random(seed)) + LoggingHandler);
            var plain = RunInBursts(program, Tiering.InterpretOnly, seed, longestBurst: 10_000);
            var compiled = RunInBursts(program, Tiering.CompileAtOnce, seed, longestBurst: 300);
            var undisturbed = program.Load();
            undisturbed.Run();

            Assert.Equal(LogOf(plain), LogOf(compiled));

            // A jump that an interrupt had lost or repeated would change the sum.
            Assert.Equal(undisturbed.GetRegister<int>("$t1"), compiled.GetRegister<int>("$t1"));
            compiledSteps += compiled.Processor.CompiledSteps;
            taken += LogOf(plain).Length / 2;
        });

        Assert.True(compiledSteps > 5_000, $"Only {compiledSteps} steps ran compiled.");
        Assert.True(taken > 50, $"Only {taken} interrupts were taken.");
    }

    [Theory]
    [InlineData("mips", 0x2001, 0x2000)]
    [InlineData("mips", 0xDF01, 0)]
    [InlineData("mips", 0xFF00, 0)]
    [InlineData("mips", 0xFF03, 0)]
    [InlineData("mips-mars", 0x0001, 0x2000)]
    [InlineData("mips-mars", 0xFF00, 0)]
    public void OnlySpimObeysTheMasks(string id, int status, int cause)
    {
        var machine = Running.Load(id, $"li $t0, {status}\nmtc0 $t0, $12\nspin: j spin\n.ktext 0x80000180\nmfc0 $s0, $13\neret");
        machine.RunFor(TimeSpan.FromMicroseconds(50));

        machine.RaiseInterrupt(5);
        machine.RunFor(TimeSpan.FromMicroseconds(50));

        Assert.Equal(cause, machine.GetRegister<int>("$s0"));
    }

    [Fact]
    public void AnInterruptWithNoHandlerIsAFault()
    {
        var fault = Running.Fault("mips-mars", "li $t0, 2\nsw $t0, 0xffff0000\nspin: j spin", "k");

        Assert.Contains("there is no handler", fault.Message, StringComparison.Ordinal);
    }

    [Fact]
    public void AProgramCanInterruptItselfInSpim()
    {
        const string Source = """
            main:   li $t0, 0x101
                    mtc0 $t0, $12
                    li $t0, 0x100
                    mtc0 $t0, $13
                    li $v0, 1
                    syscall
                    jr $ra
                    .ktext 0x80000180
                    mfc0 $a0, $13
                    mtc0 $zero, $13
                    eret
            """;

        Assert.Equal("256", Running.Run("mips", Source).Output);
    }

    [Theory]
    [InlineData("mips")]
    [InlineData("mips-mars")]
    public void NoKeyIsLostToAHandlerThatOnlyKeepsItAndClearsCause(string id)
    {
        const string Source = """
            main:   li $s0, 0
                    li $t0, 0xff01
                    mtc0 $t0, $12
                    li $t0, 2
                    sw $t0, 0xffff0000
            wait:   beqz $s0, wait
                    move $a0, $s0
                    li $s0, 0
                    li $v0, 11
                    syscall
                    bne $a0, '.', wait
                    li $v0, 10
                    syscall
                    .ktext 0x80000180
                    lui $k0, 0xffff
                    lw $s0, 4($k0)
                    mtc0 $zero, $13
                    eret
            """;

        Assert.Equal("abc.", Running.Run(id, Source, "abc.").Output);
        Assert.Empty(Assembled.From(id, Source).Findings);
    }

    [Theory]
    [InlineData("mips", "", 0x400)]
    [InlineData("mips-mars", "li $t0, '>'\nsw $t0, 12($s1)", 0x200)]
    public void TheDisplayAsksForEachCharacter(string id, string first, int cause)
    {
        var source = $"""
                    .data
            text:   .asciiz "ok"
                    .text
            main:   la $s0, text
                    lui $s1, 0xffff
                    li $t0, 0xff01
                    mtc0 $t0, $12
                    li $t0, 3
                    sw $t0, 8($s1)
                    {first}
            spin:   j spin
                    .ktext 0x80000180
                    mfc0 $a0, $13
                    lb $k0, ($s0)
                    beqz $k0, done
                    addiu $s0, $s0, 1
                    sb $k0, 12($s1)
                    eret
            done:   li $v0, 1
                    syscall
                    li $v0, 10
                    syscall
            """;

        Assert.Equal($"{(first.Length > 0 ? ">" : string.Empty)}ok{cause}", Running.Run(id, source).Output);
    }

    [Fact]
    public void CountGoesUpEveryTenMilliseconds()
    {
        var machine = Running.Load("mips", "main: li $t0, 7\nmtc0 $t0, $9\nli $a0, 255\nli $v0, 32\nsyscall\nmfc0 $s0, $9\njr $ra");
        machine.Run();

        Assert.Equal(7 + 25, machine.GetRegister<int>("$s0"));
    }

    private static string RandomLoop(Random random)
    {
        const int Blocks = 6;
        var text = new StringBuilder($"main: li $s6, {Beater}\n li $s7, {Log}\n li $s1, 0xff01\n mtc0 $s1, $12\n li $s2, 200\n");
        for (var block = 0; block < Blocks; block++)
        {
            // Branches go forward, so that every block may run. Half of the blocks never change the mask.
            var choices = Plain.AsSpan(0, random.Next(2) == 0 ? Plain.Length : 6);
            var target = random.Next(block + 1, Blocks + 1);
            var lines = random.GetItems<string>(choices, 3);
            var branch = Branches[random.Next(Branches.Length)];
            text.Append(CultureInfo.InvariantCulture, $"b{block}: {lines[0]}\n {lines[1]}\n {branch} b{target}\n {lines[2]}\n");
        }

        return text + $"b{Blocks}: addiu $s2, $s2, -1\n addu $t1, $t1, $t0\n bnez $s2, b0\n nop\n li $v0, 10\n syscall\n";
    }

    private static Simulator RunInBursts(Assembled program, Tiering tier, int seed, int longestBurst)
    {
        var random = new Random(seed);
        var machine = program.Load(new RunOptions { Tiering = tier });
        machine.Memory.Map(Beater, 4, new Metronome(TimeSpan.FromMicroseconds(random.Next(20, 200)), line: random.Next(2, 8)));
        while (machine.Processor.ExitStatus is null)
        {
            machine.RunUntil(machine.Steps + random.Next(1, longestBurst));
        }

        return machine;
    }

    private static int[] LogOf(Simulator machine) => [.. machine.Memory.View<int>(Log, (int)(machine.GetRegister<long>("$s7") - Log) / 4)];
}
