using System.IO.Compression;
using AsmDsl.Sparc;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>SunOS, the bare processor and ISEM's display.</summary>
public class SparcSystemTests
{
    // A trap table with window handlers, one that counts other traps and skips their instruction, and a start in user mode.
    private const string Kernel = """
                .macro entry handler
                b \handler; rd %psr, %l0; nop; nop
                .endm
                entry reset
                .rept 4; entry skip; .endr
                entry overflow
                entry underflow
                .rept 121; entry skip; .endr
                ta 0; nop; nop; nop
                .rept 127; entry skip; .endr
        reset:  wr %g0, %tbr; wr 2, %wim; set 0x8000, %sp; wr 0x20, %psr; b user; nop
        skip:   rd %tbr, %l3; sll %g5, 8, %g5; srl %l3, 4, %l3; or %g5, %l3, %g5; wr %l0, %psr; jmp %l2; rett %l2 + 4
        overflow:
                mov %g1, %l7; rd %wim, %l3; srl %l3, 1, %g1; sll %l3, 7, %l3; or %g1, %l3, %g1
                save; wr %g1, %wim
                .irp n, 0, 2, 4, 6; std %l\n, [%sp + 4 * \n]; std %i\n, [%sp + 32 + 4 * \n]; .endr
                restore; inc %g6; mov %l7, %g1; jmp %l1; rett %l2
        underflow:
                rd %wim, %l3; sll %l3, 1, %l4; srl %l3, 7, %l3; wr %l3, %l4, %wim
                restore; restore
                .irp n, 0, 2, 4, 6; ldd [%sp + 4 * \n], %l\n; ldd [%sp + 32 + 4 * \n], %i\n; .endr
                save; save; inc %g7; jmp %l1; rett %l2

        """;

    [Fact]
    public void AProgramsOwnWindowHandlersWork() => Assert.All(Running.Tiers, tier =>
    {
        var machine = Running.Load("sparc-bare", Kernel + """
            user:   call sum; mov 100, %o0; mov %o0, %g4; ta 0
            sum:    save %sp, -96, %sp; mov %i0, %l5; subcc %i0, 1, %o0; be 1f; nop; call sum; nop
            1:      ret; restore %o0, %l5, %o0
            """, new RunOptions { Tiering = tier });
        machine.Run();

        // Of eight windows one is kept for traps and one is the caller's, so six calls fit.
        Assert.Equal((5050, 94, 94), (machine.GetRegister<int>("%g4"), machine.GetRegister<int>("%g6"), machine.GetRegister<int>("%g7")));
    });

    [Theory]
    [InlineData("unimp; rd %psr, %o0; fadds %f0, %f0, %f0; ld [1], %o0", 0x02030407)]
    [InlineData("taddcctv %g0, 1, %o0; udiv %g0, 0, %o0; ta 5; cb0 .", 0x0A2A8524)]
    [InlineData("b 1f; ta 1; ta 2; 1: tne 3; .word -1", 0x818302)]
    public void TrapsGoThroughTheTable(string code, int types) => Assert.All(Running.Tiers, tier =>
    {
        var machine = Running.Load("sparc-bare", $"{Kernel}user: {code}; ta 0", new RunOptions { Tiering = tier });
        machine.Run();
        Assert.Equal(types, machine.GetRegister<int>("%g5"));
    });

    [Theory]
    [InlineData("wr 0x80, %wim\n save", FaultKind.UnhandledTrap)]
    [InlineData("nop\n ld [2], %o0", FaultKind.MisalignedAccess)]
    public void ATrapThatCannotBeTakenIsAFault(string source, FaultKind kind)
    {
        var fault = Running.Fault("sparc-bare", source);
        Assert.Equal((kind, 2), (fault.Kind, fault.Location.Line));
    }

    [Fact]
    public void SystemCallsWorkOnFilesInMemory()
    {
        var machine = Running.Load("sparc-sunos", """
            _main:  save %sp, -160, %sp
                    ld [%i1 + 4], %o0; clr %o1; mov 5, %g1; ta 0
                    bcs 1f; mov %o0, %l0
                    ld [%i1 + 8], %o0; mov 0644, %o1; mov 8, %g1; ta 0
                    mov %o0, %l1
                    mov %l0, %o0; sub %fp, 64, %o1; mov 64, %o2; mov 3, %g1; ta 0
                    mov %o0, %o2; mov %l1, %o0; mov 4, %g1; ta 0
                    mov %l1, %o0; mov 6, %g1; ta 0
                    add %i0, 1 + 2 << 3, %o0
            1:      clr %g1; ta 0
            """, new RunOptions { Arguments = ["in", "out"] });
        Assert.Equal(2, machine.Run().ExitCode);
        machine.Files.WriteAllText("in", "copied");
        Assert.Equal(3 + 24, machine.Run().ExitCode);
        Assert.Equal("copied", machine.Files.ReadAllText("out"));
    }

    [Fact]
    public void UnderLinuxTheArgumentsLieAboveTheFirstFrame() => Assert.Equal(
        2 + 'x',
        Running.Run("sparc", "_start: ld [%sp + 64], %o0; ld [%sp + 72], %o1; ldub [%o1], %o1; add %o0, %o1, %o0; mov 1, %g1; ta 0x10",
            options: new RunOptions { Arguments = ["x"] }).ExitCode);

    [Fact]
    public void TheDisplayDrawsAndSaves()
    {
        var machine = Draw("gx GX_OPEN; gx GX_LINE, 0, 0, 511, 511; gx GX_FILL, 16, 520, 8, 2; gx GX_BLIT, 16, 520, 9, 2, 8, 0; gx GX_OP, GX_INVERT; gx GX_FILL, -5, 0, 15, 1");
        machine.Run();
        var display = machine.GetDisplay();
        Assert.Equal(".#######..######..", string.Concat(Enumerable.Range(0, 18).Select(x => display.IsBlack(x, 0) ? '#' : '.')));
        Assert.Equal((true, true, false, true), (display.IsOpen, display.IsBlack(300, 300), display.IsBlack(300, 301), display.IsBlack(23, 521)));

        var png = display.ToPng();
        Assert.Equal("89504E470D0A1A0A0000000D4948445200000200000002000100000000DC03E957", Convert.ToHexString(png[..33]));
        var row = new byte[4];
        using var rows = new ZLibStream(new MemoryStream(png[41..]), CompressionMode.Decompress);
        rows.ReadExactly(row);
        Assert.Equal([0, 0b10000000, 0b11000000, 0xFF], row);
    }

    [Theory]
    [InlineData("gx GX_LINE", "not open")]
    [InlineData("gx 7", "no command 7")]
    public void MisusingTheDisplayIsAFault(string commands, string reason) =>
        Assert.Contains(reason, Assert.Throws<MachineFaultException>(() => Draw(commands).Run()).Reason, StringComparison.Ordinal);

    private static Simulator Draw(string commands) => Running.Load("sparc-isem", $"""
        .include "gx.h"
        .macro gx command, arguments:vararg
            at = GX_ARG
            .irp value, \arguments; mov \value + 0, %g2; st %g2, [%g1 + at]; at = at + 4; .endr
            mov \command, %g2; st %g2, [%g1 + GX_CMD]
        .endm
        start: set GX_BUFFER, %g1
        {commands}
        ta 0
        """);
}
