using AsmDsl.Tests.Support;
using CsCheck;

namespace AsmDsl.Tests.M68000;

/// <summary>Source as people write it for EASy68K. The expected words come from Motorola's encoding tables; | stands for a line break.</summary>
public class MotorolaSourceTests
{
    [Theory]
    [InlineData(" move.l #5,d0", "7005")]
    [InlineData(" move.l #$FFFFFFFF,d0", "70FF")]
    [InlineData(" move.l #128,d0", "203C 0000 0080")]
    [InlineData(" move.l #5.L,d0", "203C 0000 0005")]
    [InlineData(" move.l #N,d0|N equ 5", "203C 0000 0005")]
    [InlineData(" moveq #$FF,d0", "70FF")]
    [InlineData(" add #8,later|later", "5079 0000 1006")]
    [InlineData(" add #9,d1| sub.l #2,sp| add.l #9,a0| cmp a1,a2", "0641 0009 558F D1FC 0000 0009 B4C9")]
    [InlineData("back lea back,a0| lea ahead,a1|ahead lea $8000,a2| lea $FFFF8000,a3", "41F8 1000 43F9 0000 100A 45F9 0000 8000 47F8 8000")]
    [InlineData("back bra back| beq ahead| bne.l back|ahead bra *", "60FE 6700 0006 6600 FFF8 60FE")]
    [InlineData(" move (4,a0),d0| move (a0,d1),d0| move (2,a0,a1.l),d0| move (*,pc),d0", "3028 0004 3030 1000 3030 9802 303A FFFE")]
    [InlineData(" btst.l #31,d0| bset.b d1,(a0)| lea.l (a0),a1| moveq.l #1,d0", "0800 001F 03D0 43D0 7001")]
    [InlineData("saved reg d0-d1/a6| movem.l saved,-(sp)| movem.l (sp)+,saved/a0| movem.l d7,$10", "48E7 C002 4CDF 4103 48F8 0080 0010")]
    public void TheShortestFormThatIsKnownToFitIsChosen(string source, string words) => AssertWords(source, words);

    [Theory]
    [InlineData("* title| * indented|a nop done, at last|b: nop ;x| c: rts * y|d * only a label|e: * and this", "4E71 4E71 4E75")]
    [InlineData(" move d0, d1 it's a copy| move d0 , d1| dc.b 1 ,2| tst ( 4 , a0 )", "3200 3200 0102 4A68 0004")]
    [InlineData("end|repeat ; a label|list dc.w end,repeat,list|RTS| END|not read", "1000 1000 1000 4E75")]
    [InlineData("f bra.s .x| nop|.x rts|g nop|.x bra .x", "6002 4E71 4E75 4E71 60FE")]
    [InlineData("Mixed nop| dc.w MIXED", "4E71 1000")]
    [InlineData(" opt mex| list| nolist| page| memory rom $0,$FF| simhalt", "FFFF FFFF")]
    [InlineData(" dc.b 'it''s; ok',\"A\",'a'+1,0| dc.w 'abc'| dc.l 'ab'", "6974 2773 3B20 6F6B 4162 0000 6162 6300 6162 0000")]
    [InlineData(" move.w #'AB',d0| move.l #'ABC',d0| cmp.b #' ',d0", "303C 4142 203C 4142 4300 0C00 0020")]
    [InlineData(" dc.b $1F,%101,@17,7\\4,2*3&1,1<<2+1,4!1,~1", "1F05 0F03 0205 05FE")]
    [InlineData("s dc.b 'abc'|stop|n equ *-s|w dc.w stop-s,n,w| dc.b 1|code|  nop| dc.w code", "6162 6300 0003 0003 1004 0100 4E71 100C")]
    [InlineData(" dcb.b 3,7| dcb.w 2,x|x ds.b 1| even| dc -1", "0707 0700 1008 1008 0000 FFFF")]
    [InlineData("n set 1|n set n+1| dc.w n|m = 5| dc.w m", "0002 0005")]
    [InlineData(" nop| offset 0|x ds.w 1|y ds.l 1|size equ *| org *| move y(a0),size(a1)", "4E71 3368 0002 0006")]
    public void LinesAreReadAsEasy68KReadsThem(string source, string words) => AssertWords(source, words);

    [Theory]
    [InlineData("push macro| move.\\0 \\1,-(sp)| endm| push d0| PUSH.L 2(a0,d1) why not", "3F00 2F30 1002")]
    [InlineData("spin macro|l\\@ dbra \\1,l\\@| endm| spin d0| spin d1", "51C8 FFFE 51C9 FFFE")]
    [InlineData("m macro| dc.b narg,\\1| ifarg 2| dc.w \\2| endc| endm| m <1,2,3>| m 4,|& 5| m 6,''", "0101 0203 0204 0005 0206")]
    [InlineData("down macro| ifeq \\1| mexit| endc| dc.b \\1| down \\1-1| endm| down 2", "0201")]
    [InlineData("m macro| ifc '\\1',''| nop| endc| ifnc \\1,D0| rts| endc| endm| m| m d0", "4E71 4E75")]
    [InlineData(" ifne 0| ifeq 0| bad| endc| worse| endc| ifgt 1| iflt -1| nop| endc| endc| ifnd x| rts| endc", "4E71 4E75")]
    public void MacrosAndConditionsExpand(string source, string words) => AssertWords(source, words);

    [Theory]
    [InlineData(" if.l d2 <gt> #2 then| add #1,d1| else| add #2,d1| endi", 1)]
    [InlineData(" if #3 <lt> d2 or.b d2 <eq> #4 then.s| add #1,d1| else.s| add #2,d1| endi", 2)]
    [InlineData(" if d2 <eq> #3 or d2 <eq> #4 then| add #1,d1| endi| if d2 <eq> #3 and d1 <hi> d2 then| add #2,d1| endi", 1)]
    [InlineData(" move #5,$2000| if $2000 <hi> d2 then| add #1,d1| endi| tst d2| if <ne> then a comment| add #2,d1| endi", 3)]
    [InlineData(" while d2 <ne> #0 do| add d2,d1| sub #1,d2| endw", 6)]
    [InlineData(" while <t> do| add #5,d1| bra .out| endw|.out", 5)]
    [InlineData(" repeat| add #4,d1| until d1 <ge> #10 or d2 <eq> #0 do", 12)]
    [InlineData(" for.l d3 = #1 to #4 do| for d4 = d3 downto #1 by #2 do.s| add #1,d1| endf| endf", 6)]
    [InlineData(" dbloop d3 = #4| add #1,d1| unless", 5)]
    public void StructuredStatementsRun(string source, int expected) =>
        Assert.Equal($"{expected}", Running.Run("m68000", $"start moveq #3,d2|{source}| moveq #3,d0| trap #15| simhalt".Replace('|', '\n')).Output);

    [Theory]
    [InlineData(" lea d0,a0", "ASM1004 1:6", "it allows (An), d16(An), d8(An,Xn), address.W, address.L, label(PC), label(PC,Xn)")]
    [InlineData(" add.w (a0),(a1)", "ASM1004 1:8", "as the source for this destination; it allows Dn, #value")]
    [InlineData(" move.b d0,a0", "ASM1004 1:12", "MOVE.B does not allow an address register as its destination; it allows Dn, (An), (An)+")]
    [InlineData(" move.b a0,d0", "ASM1004 1:9", "an address register")]
    [InlineData(" movem.l d0/d1,(a0)+", "ASM1004 1:16", "it allows (An), -(An), d16(An)")]
    [InlineData(" addq #9,d0", "ASM1001 1:8", "9 does not fit ADDQ's quick immediate (1 to 8); leave out the Q")]
    [InlineData(" moveq #256,d0", "ASM1001 1:9", "use MOVE.L")]
    [InlineData(" lsl #9,d0", "ASM1001 1:7", "put the count in a data register")]
    [InlineData(" move.b #256,d0", "ASM1001 1:10", "(-128 to 255)")]
    [InlineData(" tst $8000.w", "ASM1001 1:6", "write .L")]
    [InlineData(" bra.s far| ds.b 128|far rts", "ASM1003 1:8", "128 addresses away, but BRA.S reaches -128 to 127; write .W")]
    [InlineData(" bra.s next|next rts", "ASM1003 1:8", "the very next instruction")]
    [InlineData(" bra *+3| rts", "ASM1005 1:6", "is odd")]
    [InlineData(" move.w $2001,d0| rts", "ASM3012 1:2", "0x2001")]
    [InlineData(" clr.l x+1| rts|x ds.l 2", "ASM3012 1:2", "0x1009")]
    [InlineData("n equ 4 + 2", "ASM0010 1:9", "a blank ends the operands")]
    [InlineData(" mvoe d0,d1", "ASM0002 1:2", "MOVE")]
    [InlineData(" move #'abcde',d0", "ASM0001 1:8", "one to four characters")]
    [InlineData(" if d0 <eq> #1 then| nop", "ASM0001 1:2", "has no ENDI")]
    [InlineData(" if d0 <xx> #1 then| endi", "ASM0001 1:8", "<EQ>")]
    [InlineData(" if.b d0 <eq> #300 then| nop| endi| rts", "ASM1001 1:16", "300")]
    [InlineData(" while <t> do| endi", "ASM0001 2:2", "expected ENDW")]
    [InlineData(" ifeq 0| rts", "ASM0001 1:2", "has no ENDC")]
    [InlineData(" endc", "ASM0001 1:2", "no condition")]
    [InlineData(" ifarg 1| endc", "ASM0001 1:8", "inside a macro")]
    [InlineData("m macro| nop", "ASM0001 1:3", "has no ENDM")]
    [InlineData("say macor| move \\1,d0| endm| say #1| say #2| rts", "ASM0002 1:5", "did you mean MACRO?")]
    [InlineData(" macro say| move \\1,d0| endm| say #1| say #2", "ASM0001 1:2", "needs a name before it")]
    [InlineData("say macro| nop| edm|ask macro| nop| endm| say| ask| ask", "ASM0001 1:5", "before the next macro, on line 4")]
    [InlineData(" move.l #d0,d1| rts", "ASM0003 1:10", "the register of that name cannot stand here")]
    [InlineData("n equ 1|n equ 2", "ASM0004 2:1", "already defined")]
    [InlineData("m macro| m| endm| m", "ASM0007 4:2", "does one use itself?")]
    [InlineData("m macro| endm| m ,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,,1", "ASM0007 3:2", "at most 35 arguments")]
    [InlineData(" dcb.b 100000,n|n equ 256", "ASM1001 1:15", "256 does not fit")]
    [InlineData(" fail too few arguments", "ASM0001 1:2", "too few arguments")]
    [InlineData(" include nowhere.x68", "ASM0006 1:10", "nowhere.x68")]
    public void AMistakeGivesOneDiagnostic(string source, string finding, string message)
    {
        var program = Assembled.From("m68000", source.Replace('|', '\n'));
        Assert.Equal([finding], program.Findings);
        Assert.Contains(message, program.Diagnostics[0].Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(" addq.b #9,(a0) one more| rts", " add.b #9,(a0) one more| rts")]
    [InlineData(" SUBQ #12,SP| RTS", " SUB #12,SP| RTS")]
    [InlineData(" beq.s far| ds.b 200|far rts", " beq.w far| ds.b 200|far rts")]
    public void AShortFormThatDoesNotFitIsMendedToTheLongOne(string source, string mended) =>
        Assert.Equal(mended, Analysis.FixTests.Mend("m68000", source.Replace('|', '\n')).Replace('\n', '|'));

    [Fact]
    public void CorrectCodeGetsNoWarning() => Assert.Empty(Assembled.From("m68000", """
        start   move.b  $2001,d0    - the status byte
                add.b   d0,d0 * 2
                lea     $2001,a0    + one for the length
                simhalt
        """).Findings);

    [Theory]
    [InlineData("start lea $2000,a0| jsr (a0,d0)| simhalt| org $2000| moveq #1,d1| bra done| moveq #2,d1| bra done|done rts")]
    [InlineData("start lea cases,a0| jsr (a0,d0)| simhalt|cases moveq #1,d1| bra done| moveq #2,d1| bra done|done rts")]
    [InlineData("start bsr f| simhalt|f move.l (sp)+,a6| tst d0| beq one| clr -(sp)|one clr -(sp)| move.l a6,-(sp)| rts")]
    public void TablesOfCodeAndResultsOnTheStackGetNoWarning(string source) =>
        Assert.Empty(Assembled.From("m68000", source.Replace('|', '\n')).Findings);

    [Fact]
    public void OrgAndSectionPlaceLabelsAsEasy68KDoes()
    {
        var image = Assembled.From("m68000", "early dc.w 1\ngo org $1000\n nop\n section 1\n org $2000\ndata dc.w 2\n section 0\nmore rts\n end go").Image;
        Assert.Equal([0, 0x1000, 0x2000, 0x1002], image.Symbols.Select(symbol => symbol.Value));
        Assert.Equal(0x1000UL, image.Entry);
    }

    [Fact]
    public void FilesAreIncludedAndLinked()
    {
        AssemblySource[] sources = [AssemblySource.FromText("a.x68", " include 'my defs.x68'\nstart moveq #N,d1\n jsr show\n simhalt"),
            AssemblySource.FromText("b.x68", " xdef show\nshow moveq #3,d0\n trap #15\n rts")];
        var result = Assembler.Assemble("m68000", sources, new AssemblerOptions { Includes = [AssemblySource.FromText("my defs.x68", "N equ 42")] });
        Assert.Equal("42", new Simulator(result.GetImageOrThrow()).Run().Output);
    }

    [Fact]
    public void ScrambledSourceNeverCrashesTheAssembler()
    {
        string[] pieces =
        [
            .. "m macro,endm,mexit,m,m.l,\\1,\\@,narg,ifarg,ifeq,ifc,endc,if,then,else,endi,for,to,do,endf,while,endw,repeat,until,dbloop,unless,<eq>,<t>,or,=".Split(','),
            .. "org,offset,section,end,equ,reg,include,dc.b,dcb.l,ds.w,move,movem,bra,add.l,d0,a7,(,),+,-,#,1,-1,$FFFFFF,*,',<,>,/,&,.x,x,:".Split(','), ",",
        ];
        var piece = Gen.Select(Gen.OneOf(pieces), Gen.OneOf("", " ", " ", " ", "\n", "\n "), (text, gap) => text + gap);
        piece.Array[1, 25].Select(string.Concat).Check(3000, source =>
            Assert.All(Assembled.From("m68000", source).Diagnostics, found => Assert.InRange(found.Location.Line, 1, source.Count('\n') + 1)));
    }

    private static void AssertWords(string source, string words) => Assert.Equal(words, Assembled.From("m68000", " org $1000\n" + source.Replace('|', '\n')).Hex());
}
