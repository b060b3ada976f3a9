using System.Text;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

/// <summary>What programs from SunOS and Solaris courses rely on.</summary>
public class CourseworkTests
{
    [Theory]
    [InlineData("! sum\n\tdefine(n, 7)\n.global main\nmain: retl\nmov n, %o0", 7)]
    [InlineData("! not define(n, 7)\nn = 3\n.global main\nmain: retl\nmov n, %o0", 3)]
    public void M4IsFoundByItsCalls(string source, int status) => Assert.Equal(status, Running.Run("sparc-sunos", source).ExitCode);

    [Fact]
    public void CalleesMayStoreTheirArgumentsInTheFrameOfMain() => Assert.Equal(7, Running.Run("sparc-sunos", """
        include(macro_defs.m)
        local_var
        var(kept, 4)
        begin_main
            mov 7, %l0
            st %l0, [%fp + kept]
            call spill
            mov 1, %o0
            ld [%fp + kept], %o0
        end_main
        begin_fn(spill)
            st %i0, [%fp + arg_d(1)]
        end_fn(spill)
        """).ExitCode);

    [Theory]
    [InlineData("strtol", "2147483647", "0", 0, "Success")]
    [InlineData("strtol", "-2147483648", "0", 0, "Success")]
    [InlineData("strtol", "2147483648", "0", 34, "Numerical result out of range")]
    [InlineData("strtoul", "4294967296", "0", 34, "Numerical result out of range")]
    [InlineData("open", "absent", "0", 2, "No such file or directory")]
    [InlineData("fopen", "absent", "mode", 2, "No such file or directory")]
    public void FailuresSetErrno(string function, string text, string second, int number, string message)
    {
        using var errors = new MemoryStream();
        var machine = Running.Load("sparc-sunos", $"""
            text: .asciz "{text}"
            mode: .asciz "r"
                .align 4
                .global main
            main: save %sp, -96, %sp
                set text, %o0
                set {second}, %o1
                call {function}
                mov 10, %o2
                set text, %o0
                call perror
                nop
                set errno, %l0
                ld [%l0], %i0
                ret
                restore
            """, new RunOptions { Error = errors });
        Assert.Equal(number, machine.Run().ExitCode);
        Assert.Equal($"{text}: {message}\n", Encoding.UTF8.GetString(errors.ToArray()));
    }
}
