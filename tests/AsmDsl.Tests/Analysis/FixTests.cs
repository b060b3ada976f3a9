using AsmDsl.Analysis;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Analysis;

public class FixTests
{
    [Theory]
    [InlineData("f:\tretl\t! back", "f:\tretl\t! back\n\tnop")]
    [InlineData("f:  RETL\r\n    .word 1\r\n", "f:  RETL\r\n    NOP\r\n    .word 1\r\n")]
    [InlineData("f:  inc  %o0 ! one more\n    retl\n     nop\n", "f:\n    retl\n     inc  %o0 ! one more\n")]
    [InlineData("f:\n  st %o0, [ %o1 ]\n  retl\n  nop ! slot\n", "f:\n  retl\n  st %o0, [ %o1 ] ! slot\n")]
    [InlineData("f: inc %o0; retl; nop\n", "f:; retl; inc %o0\n")]
    [InlineData("f: retl\n   set 0x12345, %o0\n", "f: set 0x12345, %o0\n   retl\n   nop\n")]
    [InlineData("f:  mov     5000, %o0       ! big\n", "f:  set     5000, %o0       ! big\n")]
    [InlineData("f:  add     %o1, 5000, %o0\n", "f:  set     5000, %o0\n    add     %o1, %o0, %o0\n")]
    [InlineData("f:  and %o0, 0xffff, %o0\n", "f:  set 0xffff, %g1\n    and %o0, %g1, %o0\n")]
    [InlineData("f:  st %g1, [%o0 + 8192]\n", "f:  set 8192, %g2\n    st %g1, [%o0 + %g2]\n")]
    [InlineData("f:  retl\n     add %o0, 4096, %o0\n", "f:  set 4096, %g1\n    retl\n     add %o0, %g1, %o0\n")]
    [InlineData("f:  sll %o0, 32, %o0\n", "f:  sll %o0, 32, %o0\n")]
    public void SparcTextKeepsItsLayout(string source, string expected) => Assert.Equal(expected, Mend("sparc", source));

    [Theory]
    [InlineData("Go ADD R1,R2,#100\n   TRAP x25\n", "Go LD R1,=#100\n   ADD R1,R2,R1\n   TRAP x25\n")]
    [InlineData(
        "       LD   R0,Far\n       TRAP x25\n       .BLKW #600\nFar    .FILL #1\n",
        "       LDI  R0,Ptr1\n       TRAP x25\nPtr1   .FILL Far\n       .BLKW #600\nFar    .FILL #1\n")]
    [InlineData(
        "     ST R0,Far\n     .BLKW #600\nFar  .FILL #1\n",
        "     JMP Go2\nPtr1 .FILL Far\nGo2  STI R0,Ptr1\n     .BLKW #600\nFar  .FILL #1\n")]
    public void Wi11TextKeepsItsLayout(string source, string expected) => Assert.Equal(expected, Mend("wi11", source));

    internal static string Mend(string machine, string source)
    {
        var assembled = Assembled.From(machine, source);
        return TextFixes.Apply(assembled.Program.Modules[0].Source!, assembled.Diagnostics, assembled.Program.Machine.Dialect).Text;
    }
}
