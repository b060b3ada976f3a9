using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Pdp11;

public class Pdp11Tests
{
    private const string Echo = """
        tks = 177560
                . = 1000
        start:  mov     #start, sp
        1$:     tstb    @#tks
                bpl     done
                movb    tks+2, r0
                jsr     pc, put
                br      1$
        done:   halt
        put:    movb    r0, @#177566
                rts     pc
                .asciz  /end/<15><12>
                .end    start
        """;

    /// <summary>The words are worked out from the tables of codes and modes.</summary>
    [Theory]
    [InlineData(". = 100\nmov 3756, 4024", "016767 003652 003716")]
    [InlineData(". = 100\nmov (3756 - 104)(pc), (4024 - 106)(pc)", "016767 003652 003716")]
    [InlineData("mov *#3756, *#4024", "013737 003756 004024")]
    [InlineData("MOV @R1, @(R2)\nmov *r1, *-(%2)", "011172 000000 011152")]
    [InlineData("mov (pc)+, r0\n.word 5", "012700 000005")]
    [InlineData(".word 2+3*4, 2+<3*4>, 10., 7&3!10, ^C1, ~7, -1", "000024 000016 000012 000013 177776 177770 177777")]
    [InlineData(".word 'a, \"ab, ';, ' , ^D10, ^B101", "000141 061141 000073 000040 000012 000005")]
    [InlineData("cr = 15\n.ascii \"a;\"<cr>/b/\n.asciz <12>\n.byte 1\n.even\n.blkb 1\n.even\n.blkw\n.word",
        "035541 061015 000012 000001 000000 000000 000000")]
    [InlineData("a: br 1$\n1$: br 1$\nb: br 1$\n1$: sob r1, 1$", "000400 000777 000400 077101")]
    [InlineData("r0 = %0\nsp = %6\ncount = r3\nclr count\nclr -(sp)\nclr (count)+", "005003 005046 005023")]
    [InlineData("call x\nx: return\nemt\ntrap 377", "004767 000000 000207 104000 104777")]
    [InlineData("n = 1\n.word n\nn = n + 1\n.word n\n.=.+2\n.word .\n5, 6", "000001 000002 000000 000006 000005 000006")]
    [InlineData(".radix 10\n.word 19\n.radix\n.word 17", "000023 000017")]
    [InlineData(".title Any text\nBig_Name:: .word BIG_NAME + 2\n.END\nnot read", "000002")]
    public void SourceGivesTheseWords(string source, string words)
    {
        var segment = Assert.Single(Assembled.From("pdp11", source).Image.Segments);
        var found = Enumerable.Range(0, (int)segment.Length / 2).Select(i => (long)segment.Read(segment.Address + (ulong)(2 * i), 2));
        Assert.Equal(words, string.Join(' ', found.Select(word => Convert.ToString(word, 8).PadLeft(6, '0'))));
    }

    [Theory]
    [InlineData("mov #19, r0\nhalt", "ASM0001 1:6", "for decimal, write 19.")]
    [InlineData("halt\n.byte 1\nhalt", "ASM1005 3:1", "multiple of 2")]
    [InlineData("jmp r1", "ASM1004 1:5", "")]
    [InlineData("br far\n.blkw 200\nfar: halt", "ASM1003 1:4", "jmp")]
    [InlineData("sob r0, on\nnop\non: halt", "ASM1003 1:9", "")]
    [InlineData("a: nop\n1$: nop\nb: br 1$", "ASM0003 3:7", "1$")]
    [InlineData("halt\n.byte 400", "ASM1001 2:7", "")]
    [InlineData("halt\n.ascii /open", "ASM0001 2:8", "closing /")]
    [InlineData("mvo r0, r1\nhalt", "ASM0002 1:1", "mov")]
    [InlineData("r1 = r2\nhalt", "ASM0004 1:1", "another register")]
    [InlineData("halt\n. = 157776\n.word 1, 2", "ASM0008 3:1", "last address")]
    public void OneMistakeGivesOneDiagnostic(string source, string finding, string words)
    {
        var program = Assembled.From("pdp11", source);
        Assert.Equal([finding], program.Findings);
        Assert.Contains(words, program.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(". = 500\nhalt\n. = 1000\nhalt\n. = 2000\ngo: halt\n.end go", 0x400)]
    [InlineData(". = 500\nhalt\n. = 1000\nhalt", 0x200)]
    [InlineData(". = 1000\n.word 1\nhalt", 0x202)]
    public void ARunStartsAtTheEndsOperandThenAt1000ThenAtTheFirstInstruction(string source, int entry) =>
        Assert.Equal((ulong)entry, Assembled.From("pdp11", source).Image.Entry);

    [Fact]
    public void TheConsoleIsPolled() => Assert.Equal("a\r\nb", Running.Run("pdp11", Echo, "a\r\nb").Output);

    [Fact]
    public void ACheckedRunFindsNothingInACorrectProgram() =>
        Assert.Equal("ab", Running.Run("pdp11", Echo, "ab", new RunOptions { Checked = true }).Output);

    [Theory]
    [InlineData("tst @#1", FaultKind.MisalignedAccess)]
    [InlineData("clr @#160000", FaultKind.InvalidAddress)]
    [InlineData("tst @#177570", FaultKind.InvalidAddress)]
    [InlineData(".word 7000", FaultKind.IllegalInstruction)]
    [InlineData("emt 1", FaultKind.UnhandledTrap)]
    public void ATrapWithoutAHandlerIsAFaultOnItsLine(string statement, FaultKind kind)
    {
        var fault = Running.Fault("pdp11", $". = 1000\nnop\n{statement}\nhalt");
        Assert.Equal((kind, 3), (fault.Kind, fault.Location.Line));
    }

    [Fact]
    public void ATrapThatCannotPushIsAFault() =>
        Assert.Equal(FaultKind.MisalignedAccess, Running.Fault("pdp11", ". = 4\n.word 1000, 0\n. = 1000\nmov #1, sp\ntst (sp)").Kind);

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ArgumentsAreOnTheStackAndTheResultInR0(bool isChecked)
    {
        var machine = Running.Load("pdp11", ". = 1000\nless: mov 2(sp), r0\nsub 4(sp), r0\nrts pc", new RunOptions { Checked = isChecked });
        Assert.Equal(-5, machine.Call<short>("less", 7, 12));
        Assert.Equal(0xE000, machine.GetRegister<int>("sp") & 0xFFFF);
    }

    [Fact]
    public void DamageIsSurvived() => Damage.AssertIsSurvived("pdp11", "a.mac", Echo);
}
