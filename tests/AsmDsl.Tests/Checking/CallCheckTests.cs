using AsmDsl.Checking;
using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Checking;

public class CallCheckTests
{
    private static readonly RunOptions Checked = new() { Checked = true };

    [Fact]
    public void AFrameGrowsToHoldAnyNumberOfRegisters()
    {
        Register[] registers = [.. Enumerable.Range(0, 40).Select(i => new Register($"r{i}", 64, RegisterRole.General, i))];

        Assert.Equal((1 + 40) * 8, new FrameLayout(registers).Bytes);
    }

    [Fact]
    public void ARecursionThatFillsTheStackIsNotBlamed()
    {
        const string Source = """
            down:   beqz $a0, done
                    addiu $sp, $sp, -4
                    sw $ra, 0($sp)
                    addiu $a0, $a0, -1
                    jal down
                    lw $ra, 0($sp)
                    addiu $sp, $sp, 4
            done:   li $v0, 7
                    jr $ra
            """;

        Assert.Equal(7, Running.Load("mips", Source, Checked).Call<int>("down", 2_000_000));
    }

    [Fact]
    public void BlameKeepsAnAddressBeyond32Bits()
    {
        const ulong Address = 0x7_0000_1000;
        const ulong ClearL0 = 0xA0100000;
        var processor = Running.Load("sparc", "f: retl\n nop", Checked).Processor;
        var instruction = new Decoder(processor.Machine.Instructions, _ => ClearL0).Decode(Address)!;
        var shadows = new ShadowLayout(processor.Image);

        processor.RunFragment(CheckInstrumenter.Instrument(processor.Image, shadows, instruction.Lift().Ops, instruction, false));

        var writer = shadows.LastWriterOf(RegisterNames.Require(processor.Machine, "%l0"))!;
        Assert.Equal(Address + 1, processor.Peek(writer));
    }

    [Fact]
    public void OnSparcAThunkMayWriteAPreservedRegister()
    {
        Assert.Equal(7, Running.Load("sparc", Calling("__sparc_get_pc_thunk.l7"), Checked).Call<int>("f"));
        AssertNotRestored("sparc", Calling("helper"));

        static string Calling(string name) =>
            $"f: save %sp, -96, %sp\n call {name}\n nop\n ret\n restore %g0, 7, %o0\n{name}: retl\n mov %o7, %l7";
    }

    [Fact]
    public void ALabelMakesNoThunkOnAMachineThatHasNone() => AssertNotRestored("mips-delayed", """
                .set noreorder
        f:      move $t0, $ra
                move $t1, $s0
                jal thunk
                nop
                move $s0, $t1
                jr $t0
                li $v0, 7
        thunk:  jr $ra
                move $s0, $ra
        """);

    private static void AssertNotRestored(string machine, string source)
    {
        var fault = Assert.Throws<MachineFaultException>(() => Running.Load(machine, source, Checked).Call<int>("f"));
        Assert.Equal(FaultKind.RegisterNotRestored, fault.Kind);
    }
}
