using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

public sealed class MipsSourceTests
{
    private const string PrintA0 = "\nli $v0, 1\nsyscall\n";

    /// <summary>SPIM prints 6 for each.</summary>
    [Theory]
    [InlineData("x: .word, 5,,6", "lw $a0, x+4")]
    [InlineData("x: .word 5 , , 6,", "la,$t0,x\nlw $a0,, 4($t0)")]
    [InlineData("x: .word 5, 6", "la $t0, x\nlw $a0, 4, ($t0),")]
    public void SpareCommasAreBlanks(string data, string code) => Assert.Equal("6", Running.Load("mips", $".data\n{data}\n.text\nmain: {code}{PrintA0}").Run().Output);

    [Fact]
    public void DataIsLaidOutAsInSpim()
    {
        var image = Assembled.From("mips", """
            .data
            a: .byte 1
            h:
               .half 2
               .byte 3
            d: .double 1.5
               .byte 1
            r: .align 2
               .word 7:3
               .byte 1
               .align 0
            u: .word 5
               .data
               .byte 1
            x: .word 1
               .extern g 4
            """).Image;

        Assert.Equal([0, 2, 8, 20, 33, 40, -0x10000], "a h d r u x g".Split(' ').Select(name => image.FindSymbol(name)!.Value - 0x10010000));
    }

    [Theory]
    [InlineData(".byte 1 2 -3, 'a',", "0102FD61")]
    [InlineData(".half 0x102:2", "02010201")]
    [InlineData(".byte 010, 2\n 3, 4 # more\n\n 5", "0A020304 05")]
    [InlineData(".word\n 1\nx: .word x\n x", "01000000 04000110 04000110")]
    [InlineData(".asciiz \"a#\"\n \"b;\"", "61230062 3B00")]
    [InlineData(".float 1, -2.5e0", "0000803F 000020C0")]
    [InlineData(".eqv HALF 0.5\n.eqv N 2\n.float HALF:N", "0000003F 0000003F")]
    [InlineData("x: 1\n.byte 2\n.space 1\ny: 3, 4", "01000000 02000304")]
    [InlineData(".ascii \"a\"\"b\"\n.text:\n.DATA :\ny: \"c\"", "616263")]
    [InlineData(".byte 1\n1: .byte 2\n0:2", "01020000")]
    public void ListsTakeTheFormsOfBothTools(string data, string expected) => Assert.Equal(expected, Assembled.From("mips", ".data\n" + data).Hex());

    [Theory]
    [InlineData("li $t0 5\naddi $a0 $t0 -7", "-2")]
    [InlineData("li $t0'a'\naddi $a0 $t0+1\nsw $a0($sp)", "98")]
    [InlineData("li, $t0, 5,\nadd $a0,, $t0, $8", "10")]
    [InlineData("addi $a0, $zero, 100000\nsubi $a0, $a0, 1\nandi $a0, 0xFFFFFF00", "99840")]
    [InlineData("li $t0, 6\nmulu $a0, $t0, 7", "42")]
    [InlineData("li $a0, LATER\naddu $a0, $a0, LATER\nLATER = -3", "-6")]
    [InlineData(".data\nt: .word 4, 9\n.text\nlw $a0, t +4", "9")]
    [InlineData(".data\nt: .word 4, 9\n.text\nlui $t0, %hi(t+4)\nlw $a0, %lo(t+4)($t0)", "9")]
    [InlineData(".data\nt: .word 4, 9\n.text\nla $v1, t\nld $v1, ($v1)", "9")]
    [InlineData(".eqv R $a0\n.eqv TOP -4($sp)\n.eqv CLEAR move R, $0\nli R, 8\nsw R, TOP\nx: CLEAR # R\nlw R, TOP", "8")]
    [InlineData(".macro m (%r, %n)\nli %r, 0\nup: addi %r, %r, 2\nblt %r, %n, up\n.end_macro\nm($t0, 5)\nm $a0 $t0", "6")]
    [InlineData(".macro m\nli $a0, 1\n.end_macro\n.macro m(%x)\nm()\nadd $a0, $a0, %x\n.end_macro\nm (4)", "5")]
    [InlineData(".macro say(%s)\n.data\ns: .asciiz %s\n.text\nla $a0, s\nli $v0, 4\nsyscall\n.end_macro\nsay(\"s, (%s) \")\nsay(\"#\")\nli $a0, 0",
        "s, (%s) #0")]
    [InlineData(".macro m n\nli $a0, \\n\n.endm\n.set noreorder\nm 3", "3")]
    public void SourceForMarsRunsFromItsFirstInstructionToItsLast(string source, string output)
    {
        var program = Assembled.From("mips", source + PrintA0);

        Assert.Equal(output, program.Run().Output);
        Assert.Empty(program.Findings);
    }

    [Fact]
    public void ReorderFillsEachSlotWithANop()
    {
        const string Jumps = "x: blt $t0, 5, x; {0} jal x; {0} rem $t0, $t1, $t2;"
            + ".set push; .set noreorder; b x; not $t0, $t0; .set pop; jr $ra; {0}";

        Assert.Equal(Code(Jumps.Replace("{0}", "nop;")), Code(".set reorder\n" + Jumps.Replace("{0}", string.Empty)));

        static string Code(string source) => Assembled.From("mips-delayed", source).Hex();
    }

    [Fact]
    public void AProgramForTheBareMachineIsToldOfItsSetting()
    {
        const string Source = ".data\n.word 4, 9\n.text\nlui $t0, 0x1000\nlw $a0, 4($t0)" + PrintA0;
        var bare = Assembled.From("mips+data-address=0x10000000", Source);

        Assert.Equal(["ASM0010 5:1"], Assembled.From("mips", Source).Findings);
        Assert.Empty(bare.Findings);
        Assert.Equal("9", bare.Run().Output);
    }

    [Fact]
    public void SoIsOneThatWalksThroughItsData() => Assert.Equal(
        ["ASM0010 5:4"],
        Assembled.From("mips", ".data\n.asciiz \"a\"\n.text\nlui $t0, 0x1000\nx: lb $t1, ($t0)\naddi $t0, $t0, 1\nbnez $t1, x").Findings);

    [Fact]
    public void UsingTheSpaceBelowTheDataDrawsNoWarning() =>
        Assert.Empty(Assembled.From("mips", ".data\n.word 4\n.text\nlui $t0, 0x1000\nsw $t0, ($t0)\nlw $a0, ($t0)" + PrintA0).Findings);

    [Fact]
    public void FilesShareGlobalsAndExternals() => Assert.Equal("8", Assembled.From(
        "mips", ".extern n 4\nmain: li $t0, 4\nsw $t0, n\njal twice" + PrintA0 + "li $v0, 10\nsyscall",
            ".extern n 4\n.globl twice\ntwice: lw $a0, n\nsll $a0, $a0, 1\njr $ra").Run().Output);

    [Fact]
    public void MacrosMayComeFromAnInclude()
    {
        var options = new AssemblerOptions
        {
            Includes =
            [AssemblySource.FromText("macros.asm", ".macro quit(%n)\nli $a0, %n\nli $v0, 17\nsyscall\n.end_macro\n")]
        };
        var result = Assembler.Assemble("mips", [AssemblySource.FromText("main.asm", ".include \"macros.asm\"\nquit(3)")], options);

        Assert.Equal(3, new Simulator(result.GetImageOrThrow()).Run().ExitCode);
    }

    [Theory]
    [InlineData("add $t0, $t1, $t10", "ASM0001 1:15")]
    [InlineData("add $t0, $t1", "ASM0001 1:13")]
    [InlineData("li $t0, 0x100000000", "ASM1001 1:9")]
    [InlineData("li $t0, BIG\nBIG = 0x100000000", "ASM1001 1:9")]
    [InlineData("lw $t0, nowhere", "ASM0003 1:9")]
    [InlineData("ror $t0, $t0, 32", "ASM1001 1:15")]
    [InlineData("div $t0, $t0, 0", "ASM0005 1:15")]
    [InlineData("li.d $f1, 1.0", "ASM1004 1:6")]
    [InlineData("sd $ra, ($sp)", "ASM1004 1:4")]
    [InlineData(".data\nx: .word 1\nmain: li $v0, 10\nsyscall", "ASM0008 3:7")]
    [InlineData(".macro m(%a)\nnop\n.end_macro\nm(1, 2)", "ASM0001 4:1")]
    [InlineData(".macro m\nnop", "ASM0001 1:1")]
    [InlineData(".macro m\nm\n.end_macro\nm", "ASM0007 4:1")]
    [InlineData(".eqv A A\nli $t0, A", "ASM0003 2:9")]
    [InlineData(".data\na: .word 1\nb2 .word 2", "ASM0002 3:1")]
    [InlineData(".data\n.asciiz: \"a\"", "ASM0001 2:1")]
    [InlineData(".data\na: word 2", "ASM0002 2:4")]
    [InlineData(".text: nop", "ASM0010 1:8")]
    [InlineData("rfe", "ASM0002 1:1")]
    public void OneMistakeGivesOneError(string source, string finding) => Assert.Equal([finding], Assembled.From("mips", source).Findings);

    [Theory]
    [InlineData("mips", "main: jal f\nli $v0, 10\nsyscall\nf: jal g\njr $ra\ng: jr $ra", 5)]
    [InlineData("mips", "main: jal f\nli $v0, 10\nsyscall\nf: li $v0, 1", 4)]
    [InlineData("mips", "main: li $a0, 1\njal f\nli $v0, 10\nsyscall\nf: addi $sp, $sp, -4\njr $ra", 6)]
    [InlineData("mips", "main: li $a0, 1\njal f\nli $v0, 17\nsyscall\nf: li $a0, 10\nadd $v0, $a0, $a0\njr $ra", 4)]
    [InlineData("mips-delayed", "main: jr $ra", 1)]
    [InlineData("mips-delayed", "main: b x\nb x\nnop\nx: jr $ra\nnop", 2)]
    public void SlipsDrawAWarning(string machine, string source, int line) =>
        Assert.Equal([line], Assembled.From(machine, source).Diagnostics.Where(found => found.Severity == AssemblySeverity.Warning).Select(found =>
            found.Location.Line));
}
