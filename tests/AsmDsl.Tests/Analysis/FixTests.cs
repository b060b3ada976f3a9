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

    [Theory]
    [InlineData("anna", "addi r1 r2 300", "lli r1 300\nlui r1 300\nadd r1 r2 r1")]
    [InlineData("anna", "sw r3 r7 0x100", "lli r2 256\nlui r2 256\nadd r2 r7 r2\nsw r3 r2 0")]
    [InlineData("mips", "bal x\n.space 200000\nx: jr $ra", "jal x\n.space 200000\nx: jr $ra")]
    [InlineData("m68000", "  moveq #300,d1 count", "  move.l #300,d1 count")]
    [InlineData("m68000", "  ADDQ.W  #9,(A0)+", "  ADD.W   #9,(A0)+")]
    [InlineData("m68000", "  SUBQ #9,A0", "  SUB #9,A0")]
    [InlineData("m68000", "  BNE.S X\n  DS.B 200\nX RTS", "  BNE.W X\n  DS.B 200\nX RTS")]
    [InlineData("sparc", "f: wr %g0, %y\n   retl\n   rd %y, %o0", "f: wr %g0, %y\n   nop\n   nop\n   retl\n   rd %y, %o0")]
    public void EachMachineHasItsOwnLongForm(string machine, string source, string expected) =>
        Assert.Equal(expected, Mend(machine, source));

    [Theory]
    [InlineData("LD R0,Far", "7")]
    [InlineData("LDI R0,FarPtr", "7")]
    [InlineData("LD R0,=#41", "41")]
    [InlineData("LEA R1,Far\n LDR R0,R1,#0", "7")]
    [InlineData("JSR Nine", "9")]
    [InlineData("AND R0,R0,#0\n ADD R0,R0,#100", "100")]
    public void MendedWi11ProgramsDoWhatWasMeant(string code, string expected)
    {
        var gap = code.EndsWith("#100", StringComparison.Ordinal) ? 1 : 600;
        var source = $" {code}\n TRAP x31\n TRAP x25\n .BLKW #{gap}\n"
            + "Far .FILL #7\nFarPtr .FILL Far\nNine AND R0,R0,#0\n ADD R0,R0,#9\n RET\n";
        Assert.Equal(expected, Running.Run("wi11", Mend("wi11", source)).Output);
    }

    internal static string Mend(string machine, string source, string? only = null)
    {
        var assembled = Assembled.From(machine, source);
        return TextFixes.Apply(assembled.Program.Modules[0].Source!, assembled.Diagnostics.Where(found => found.Id == (only ?? found.Id)),
            assembled.Program.Machine.Dialect).Text;
    }
}
