using AsmDsl.Cli;
using AsmDsl.Tests.AllMachines;

namespace AsmDsl.Tests.Cli;

public sealed class DebugCommandTests : IDisposable
{
    private const string Doubler = """
        ! @machine sparc
                .data
        total:  .word 5, 6
        format: .asciz "%d"
                .text
        main:   save %sp, -96, %sp
                mov 3, %o0
                call twice
                 nop
                sethi %hi(total), %l0
                st %o0, [%l0 + %lo(total)]
                ld [%l0 + %lo(total + 4)], %o1
                set format, %o0
                call printf
                 nop
                ret
                 restore %g0, 0, %o0

        twice:  retl
                 add %o0, %o0, %o0
        """;

    private readonly Shell shell = new Shell().With("p.s", Doubler).With("echo.ram", "READ 1\nWRITE 1\nREAD 1\nWRITE 1\nHALT\n");

    public void Dispose() => shell.Dispose();

    [Fact]
    public void AScriptReadsAsASession() => Assert.Equal(
        """
        step 0, at main in p.s(6,9): save %sp, -96, %sp
        (asmdsl) break twice
        Breakpoint 1 at twice in p.s(19,9)
        (asmdsl) until :8
        step 2, at main+8 in p.s(8,9): call twice
        (asmdsl) continue
        Breakpoint 1.
        step 4, at twice in p.s(19,9): retl
        (asmdsl) stack
        #0 twice in p.s(19,9)
        #1 main+8 in p.s(8,9)
        (asmdsl) list :19 3
              18
        *=>   19  twice:  retl
              20           add %o0, %o0, %o0
        (asmdsl) out
        step 6, at main+16 in p.s(10,9): sethi 128, %l0
        (asmdsl) print %o0
        %o0 = 6 (0x00000006)
        (asmdsl) run
        6
        Program exited normally.

        """,
        string.Join('\n', Debug("break twice;until :8;continue;stack;list :19 3;out;print %o0;run").Split('\n')
            .Where(line => !line.StartsWith("changed", StringComparison.Ordinal))));

    [Theory]
    [InlineData("step;step", "changed: %o0 = 3 (0x00000003)")]
    [InlineData("step 7;step", "changed: [total] = 6 (0x00000006)")]
    [InlineData("step 2;next", "step 6, at main+16")]
    [InlineData("next 4", "step 7, at main+20")]
    [InlineData("step;step;reg", "*%o0 00000003  %o1 00000000")]
    [InlineData("break p.s:18;run", "Breakpoint 1.\nstep 4, at twice")]
    [InlineData("break main + 8;run;break", "(asmdsl) break\nBreakpoint 1 at main+8")]
    [InlineData("break twice;delete 1;run", "Program exited normally.")]
    [InlineData("watch total;run", "Watchpoint 1: main+20 in p.s(11,9) writes 6 (0x00000006) over 5 (0x00000005) at total.\nstep 8,")]
    [InlineData("watch total+4 read;run", "main+24 in p.s(12,9) reads 6 (0x00000006) at total+4.")]
    [InlineData("step 2;watch %o0;run", "twice+4 in p.s(20,10) changes %o0 from 3 (0x00000003) to 6 (0x00000006).")]
    [InlineData("run;watch total;reverse", "at total.\nstep 7, at main+20")]
    [InlineData("run;reverse", "At the start.\nstep 0,")]
    [InlineData("print total 2", "total = 5 (0x00000005)\ntotal+4 = 6 (0x00000006)")]
    [InlineData("edit total double 1.5;print total uint", "total = 1073217536 (0x3FF80000)")]
    [InlineData("edit total byte -1 'A';dump total", "  FF 41 00 05 00 00 00 06 25 64 00")]
    [InlineData("edit format \"<%d>\\n\";set total+4 = -9;run", "\n<-9>\n")]
    [InlineData("step 2;set o0 = 50;next 3;print total", "total = 100 ")]
    [InlineData("step 2;reg %o0 50;run;back 3;print total", "total = 100 ")]
    [InlineData("step 2;reg %o0 50;back;run;print total", "total = 6 ")]
    [InlineData("edit total+4 1;run;restart;run;output", "(asmdsl) output\n6\n")]
    [InlineData("until printf;list", " => 0x")]
    [InlineData("edit twice+4 0x01000000;disasm twice 2", "retl\n    0x00010038              nop")]
    [InlineData("load", "Loaded.\nstep 0,")]
    [InlineData("help trace", "step [N]")]
    public void CommandsDoWhatTheySay(string script, string expected) => Assert.Contains(expected, Debug(script));

    [Fact]
    public void IsemsCommandsWork()
    {
        shell.With("lab.s", ".data\nx: .word 0x42\nz: .word 0\n.text\nstart: set x, %r2\nld [%r2], %r3\nadd %r3, %r3, %r3\nst %r3, [%r2 + 4]\nta 0\n");

        var session = Debug("trace;run;dump z,z;edit x 0x20;reg %pc start;break start+16;run;reg %r3;reg %npc;symb;quit;run", "-m sparc-isem ~/lab.s");

        Assert.Contains("  00 00 00 84 ", session);
        Assert.Contains("%g3 = 64 (0x00000040)\n(asmdsl) reg %npc\n%npc = 0x00000034", session);
        Assert.Contains("start : 0x00000020", session);
        Assert.EndsWith("(asmdsl) quit\n", session);
    }

    [Theory]
    [InlineData("stpe", "expected a command, not 'stpe'; did you mean 'step'?")]
    [InlineData("step 0", "takes a number from 1")]
    [InlineData("run fast", "did not expect 'fast': run")]
    [InlineData("until", "expected a label, line or address: until PLACE")]
    [InlineData("break twise", "not 'twise'; did you mean 'twice'?")]
    [InlineData("break 12", "for a line, write :12")]
    [InlineData("break total", "expected the place of an instruction")]
    [InlineData("break :99", "expected a line up to 20")]
    [InlineData("break q.s:1", "expected one of p.s, not 'q.s'")]
    [InlineData("reg %q0", "expected a register, not '%q0'")]
    [InlineData("reg %g0 1", "%g0 is always zero")]
    [InlineData("edit total byte 256", "expected a value from -128 to 255, not 256")]
    [InlineData("edit total \"\\q\"", "expected an escape")]
    [InlineData("print -1", "expected an address from 0 to 0xFFFFFFFF")]
    [InlineData("print total+", "after each sign")]
    [InlineData("print total word", "expected a count or one of string, int")]
    [InlineData("dump total+4, total", "expected the last address")]
    [InlineData("delete 1", "there are no breakpoints")]
    [InlineData("out", "not inside a call")]
    [InlineData("run;step", "the program has ended")]
    [InlineData("load nowhere.s", "nowhere.s")]
    public void AMistakeSaysWhatWasExpectedAndTheScriptGoesOn(string script, string expected)
    {
        var (status, output, error) = shell.Run("debug ~/p.s", script.Replace(';', '\n') + "\nprint total+4");

        Assert.Equal(ExitStatus.Usage, status);
        Assert.Contains(expected, error);
        Assert.EndsWith("total+4 = 6 (0x00000006)\n", output);
    }

    [Fact]
    public void AFaultCanBeLookedIntoAndMended()
    {
        var session = Debug("step 7;set l0 1;run;back;step;set l0 0x20000;run");

        Assert.Matches(@"(?s)Fault: p\.s\(11,9\): cannot write.*Last instructions.*step 6, at.*Program exited normally", session);
    }

    [Theory]
    [InlineData("input 7;run;input 8;run;output", "(asmdsl) output\n7\n8\n")]
    [InlineData("input 7 8;run;back 2;output;run;output", "output\n7\n(asmdsl) run\n8\n")]
    [InlineData("input 7;input 8;run;back 3;retype;input 9;run;output", "(asmdsl) output\n7\n9\n")]
    public void InputAndOutputGoBackToo(string script, string expected) => Assert.Contains(expected, Debug(script, "~/echo.ram"));

    [Fact]
    public void InputCanComeFromAFile()
    {
        shell.With("in.txt", "4 5");

        Assert.Contains("\n4\n5\n", Debug("run", "--input ~/in.txt ~/echo.ram"));
    }

    [Fact]
    public void TheStepLimitOnlyPauses()
    {
        shell.With("loop.ram", "top: JUMP top\n");

        Assert.Matches(@"(?s)Paused after 500 steps.*step 1000, at top", Debug("run;run", "--max-steps 500 ~/loop.ram"));
    }

    [Fact]
    public void FilesGoBackAndAreSavedOnLeaving()
    {
        shell.With("log.txt", "old").With("files.s", """
            main:   save %sp, -96, %sp
                    set name, %o0
                    set mode, %o1
                    call fopen
                     nop
                    mov %o0, %l0
            more:   mov '+', %o0
                    call fputc
                     mov %l0, %o1
                    ba,a more
            name:   .asciz "log.txt"
            mode:   .asciz "a"
            """);

        Debug("break more;run;run;run;run;reverse", "-m sparc --files ~/ ~/files.s");

        Assert.Equal("old++", shell.Read("log.txt"));
    }

    [Fact]
    public void TheManualsSessionIsTrue()
    {
        shell.With("euclid.asm", File.ReadAllText(SamplePrograms.PathOf("samples/Machines.Tests/Ram/euclid.asm")));

        Assert.Contains(Debug("input 12 18;watch 1;run", "~/euclid.asm"), File.ReadAllText(SamplePrograms.PathOf("docs/debugger.md")).ReplaceLineEndings("\n"));
    }

    [Fact]
    public void SourceErrorsEndItAtOnce() => Assert.Equal(ExitStatus.SourceErrors, shell.With("bad.ram", "LOAF 1\n").Run("debug ~/bad.ram").Status);

    private string Debug(string script, string arguments = "~/p.s")
    {
        var (status, output, error) = shell.Run("debug " + arguments, script.Replace(';', '\n'));
        Assert.Equal((ExitStatus.Success, string.Empty), (status, error));
        return output;
    }
}
