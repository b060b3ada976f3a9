using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.Arm;

/// <summary>The process, its system calls, the calling convention and the library.</summary>
public class LinuxArmTests
{
    [Theory]
    [InlineData("main: bx lr", 3)]
    [InlineData("main: ldr r0, [r1, #8]; ldrb r0, [r0]; bx lr", 'b')]
    [InlineData("main: and r0, sp, #7; bx lr", 0)]
    [InlineData("_start: ldr r0, [sp]; mov r7, #248; svc 0; main: bx lr", 3)]
    [InlineData("_start: mov r0, #9; mov r1, #5; mov r7, #6; swi 0; sub r0, r1, r0; mov r7, #1; svc 0", 5 + 9)]
    [InlineData("main: mov r0, #7; b .", 0)]
    [InlineData("main: mov r0, #7; cmp r0, #7; wfine; wfi; bx lr", 0)]
    [InlineData("main: mov r0, #7; cmp r0, #7; wfine; bx lr", 7)]
    [InlineData("main: push {r7, lr}; mov r0, sp; mov r7, #13; svc 0; pop {r1, lr}; subs r0, r1; moveq r0, #9; bx lr", 9)]
    public void AProgramStartsAndEnds(string source, int status) =>
        Assert.Equal(status, Running.Run("arm", source, options: new RunOptions { Arguments = ["a", "b"] }).ExitCode);

    [Theory]
    [InlineData("main: swi 0x11", FaultKind.UnhandledTrap, "arm-armsim")]
    [InlineData("main: mov r7, #99; svc 0", FaultKind.UnhandledTrap, "r7 may be 1 (exit)")]
    [InlineData("main: mov r0, #1; mov r1, #0; b __aeabi_idiv", FaultKind.DivideByZero, "division by zero")]
    [InlineData(".extern helper; main: b helper", FaultKind.UnhandledTrap, "'helper' is declared with .extern")]
    public void AFaultSaysWhatToDo(string source, FaultKind kind, string words)
    {
        var fault = Running.Fault("arm", source);
        Assert.Equal(kind, fault.Kind);
        Assert.Contains(words, fault.Message);
    }

    [Fact]
    public void WideIntegersStartAtAnEvenRegisterOrSlot()
    {
        var machine = Running.Load("arm",
            "second: mov r0, r2; mov r1, r3; bx lr; third: ldr r0, [sp]; bx lr; last: ldrd r0, [sp, #8]; bx lr");
        object[] arguments = [1, 0x200000003L, 4, 0x500000006L];

        Assert.Equal(0x200000003L, machine.Call<long>("second", arguments));
        Assert.Equal(4, machine.Call<int>("third", arguments));
        Assert.Equal(0x500000006L, machine.Call<long>("last", arguments));
    }

    [Fact]
    public void AFloatFillsTheGapBeforeADouble()
    {
        var machine = Running.Load("arm", "gap: vmov.f32 s0, s1; bx lr; wide: vmov.f64 d0, d1; bx lr; ninth: vldr d0, [sp]; bx lr");

        Assert.Equal(3.5f, machine.Call<float>("gap", 1.5f, 2.5, 3.5f));
        Assert.Equal(2.5, machine.Call<double>("wide", 1.5f, 2.5, 3.5f));
        Assert.Equal(9.0, machine.Call<double>("ninth", 1.0, 2.0, 3.0, 4.0, 5.0, 6.0, 7.0, 8.0, 9.0));
    }

    [Theory]
    [InlineData("{r4, lr}", "r2, r3", "2.5")]
    [InlineData("{lr}", "r1, r2", "2.5")]
    [InlineData("{lr}", "r2, r3", "0.0")]
    public void PrintfAlignsADoubleByItsAddressAsGlibcDoes(string saved, string pair, string output)
    {
        var source = $"""
            main:   push {saved}; vmov.f64 d0, #2.5; mov r1, #0; vmov {pair}, d0; adr r0, format; bl printf; pop {saved}; bx lr
            format: .asciz "%.1f"
            """;
        Assert.Equal(output, Running.Run("arm", source).Output);
    }

    [Fact]
    public void AListOfArgumentsAlignsItsDoubles()
    {
        const string Source = """
            main:   push {r4, lr}; adr r0, format; adr r1, list; bl vprintf; pop {r4, pc}
                    .align 3
            list:   .word 7, 0; .double 2.5; .word 8
            format: .asciz "%d %g %d"
            """;
        Assert.Equal("7 2.5 8", Running.Run("arm", Source).Output);
    }

    [Fact]
    public void TheDivisionRoutinesAgreeWithCSharp()
    {
        var program = Assembled.From("arm", """
            .word __aeabi_idivmod, __aeabi_uidivmod, __aeabi_ldivmod, __aeabi_idiv, __aeabi_uidiv
            remainder: push {r4, lr}; bl __aeabi_ldivmod; mov r0, r2; mov r1, r3; pop {r4, pc}
            """);
        Gen.Select(Gen.Int, Gen.Int.Where(divisor => divisor is not (0 or -1))).Sample((a, b) =>
        {
            var machine = program.Load();
            Assert.Equal(a / b, machine.Call<int>("__aeabi_idiv", a, b));
            Assert.Equal((uint)a / (uint)b, machine.Call<uint>("__aeabi_uidiv", a, b));
            Assert.Equal(Pair((uint)(a / b), (uint)(a % b)), machine.Call<ulong>("__aeabi_idivmod", a, b));
            Assert.Equal(Pair((uint)a / (uint)b, (uint)a % (uint)b), machine.Call<ulong>("__aeabi_uidivmod", a, b));
            var wide = a * 1000003L;
            Assert.Equal(wide / b, machine.Call<long>("__aeabi_ldivmod", wide, (long)b));
            Assert.Equal(wide % b, machine.Call<long>("remainder", wide, (long)b));
        }, seed: "0000000000000", iter: 50);

        static ulong Pair(uint r0, uint r1) => ((ulong)r1 << 32) | r0;
    }
}
