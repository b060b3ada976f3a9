using AsmDsl.Annotations;
using AsmDsl.Describing;
using AsmDsl.Describing.Styles;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Linking;
using AsmDsl.Tests.Support;
using AsmDsl.Text;

namespace AsmDsl.Tests.Describing;

public class StyleTests
{
    private const string Words = """
        format 1
        machine words
        memory mem: 65536 cells of 16 bits
        registers r0..r3: 16 bits
        operand rd: 4 bits, register r0..r3
        operand n: 8 bits
        instructions
            hlt       | 0x0000     | Halts.  | halt
            ld rd, n  | 0x1 rd n   | Loads.  | rd = unsigned(n)
            go n      | 0x20 n     | Jumps.  | goto n
            ret       | 0x3000     | Returns. | return r3
        convention
            link r3
            arguments r0
            result r0

        """;

    private const string Bytes = """
        format 1
        machine bytes
        memory mem: 65536 cells of 8 bits, little endian
        register acc: 8 bits
        operand n: 8 bits
        operand far: 16 bits, address
        instructions
            brk     | 0x00     | Halts. | halt
            lda #n  | 0xA9 n   | Loads. | acc = n
            jmp far | 0x4C far | Jumps. | goto far

        """;

    public static TheoryData<string> Styles => [.. NamedStyles.Names];

    [Theory]
    [InlineData("", "a: ld r1, 0x1F ; x\n go a // y\n.word 'A', -1, . # z\n.fill", "111F 2000 0041 FFFF 0002 0000")]
    [InlineData("", "n = 3\n.equ m, n + 1\nk .equ 5\nt = r2\n.equ u, r3\nld t, n\nld u, m * k", "1203 1314")]
    [InlineData("", ".asciz \"a\\n\"\n.space 1\n.align 8\n.cell \"b\", 1", "0061 000A 0000 0000 0000 0000 0000 0000 0062 0001")]
    [InlineData("like gnu", "1: go 1f; go 1b /* x */\n1: .long 010, 1 + 2 << 1", "2002 2000 0000 0008 0000 0005")]
    [InlineData("like gnu", ".macro two v\nld r0, \\v\n.endm\n.rept 2\ntwo 'a\n.endr\n.if 0\nhlt\n.endif\n.float 1.5",
        "1061 1061 3FC0 0000")]
    [InlineData("like macro-11", "A: GO 1$\n1$: .WORD 10, 10., 2+3*4\n.ASCII /a/<12>", "2001 0008 000A 0014 0061 000A")]
    [InlineData("like m4", "define(t, r2) label(a) ld(t, eval(1 + 2)) go(a) word(w, 7) 8 -9", "1203 2000 0007 0008 FFF7")]
    [InlineData("like lc-3", " .ORIG x0\nTop LD R1 #-1\n GO top\nS .STRINGZ \"a\"\n .BLKW 1\n .FILL xBEEF\n .END",
        "11FF 2000 0061 0000 0000 BEEF")]
    [InlineData("like marie", "ORG 0\nGo X / note\nHlt\nX, DEC -15\nHEX FF\nOCT 17\nLd r0, 1F\nEND", "2002 0000 FFF1 00FF 000F 101F")]
    [InlineData("like pal-8", "N=17\n*0\nA, GO .+2; HLT / x\nB\nB, -N\nDECIMAL\n10\nOCTAL\n10\n$\nunread", "2002 0000 0003 FFF1 000A 0008")]
    [InlineData("like none", "a: go a + 10 ; x", "200A")]
    [InlineData("\n comments \";\", \"*\" first, trailing", "* all\n ld r1,2*3 the rest\n hlt and more", "1106 0000")]
    [InlineData("\n suffixes \"h\" 16, \"b\" 2\n prefixes \"$\" 16\n here \"$\"", ".word 0FFh, 101b, 1Bh, $1B, $+1",
        "00FF 0005 001B 001B 0001")]
    [InlineData("\n unary \"%hi\" 15:8 plus 0x80, \"%lo\" 7:0 signed", ".word %hi(0x12F0), %lo(0x12F0)", "0013 FFF0")]
    [InlineData("\n labels bare\n directive \"DAT\", \"!w\": data\n directive \"EQU\": equate", "n EQU 4\nx DAT\n!w n", "0000 0004")]
    public void OnAMachineOfWords(string style, string source, string cells) =>
        Assert.Equal(cells, Styled(Words, style).Assemble(source).Hex());

    [Theory]
    [InlineData("", "# note\na: lda #5\n.word a + 0x102\n.byte 3", "A9 05 02 01 03")]
    [InlineData("like 6502", "* = $0600\nv = $1234\ngo lda #<v\n@a lda #>v\n jmp @a\nb\n@a .byte %101, \"x\"\n .word *",
        "A9 34 A9 12 4C 02 06 05 78 09 06")]
    [InlineData("like 6502", "start org $10\n jmp start\n .asciiz \"\\n\"\n dcb [1+2]*2", "4C 10 00 5C 6E 00 06")]
    [InlineData("like gnu", ".quad 0xFFFFFFFFFFFFFFFE\n.p2align 2\n. = . + 1\n.short 1", "FE FF FF FF FF FF FF FF 00 01 00")]
    public void OnAMachineOfBytes(string style, string source, string cells) =>
        Assert.Equal(cells, Styled(Bytes, style).Assemble(source).Hex());

    [Theory]
    [InlineData("", "hlt\n.word 65536", "ASM1001 2:7")]
    [InlineData("", "hlt\n.byte 1", "ASM0002 2:1")]
    [InlineData("", "hlt\n.align 3", "ASM1001 2:8")]
    [InlineData("", "hlt\nn = 1\nn = 2", "ASM0004 3:1")]
    [InlineData("", "hlt\n.equ r1, 1", "ASM0001 2:6")]
    [InlineData("", "hlt\n.org 0x10000", "ASM1001 2:6")]
    [InlineData("", "hlt\n.end nowhere", "ASM0003 2:6")]
    [InlineData("like lc-3", "xAB hlt", "ASM0001 1:1")]
    [InlineData("like marie", "hlt\nDEC 1F", "ASM0001 2:5")]
    [InlineData("like macro-11", "hlt\n.radix 7", "ASM1001 2:8")]
    [InlineData("like macro-11", "5: hlt", "ASM0001 1:1")]
    [InlineData("like pal-8", "hlt\n18", "ASM0001 2:1")]
    [InlineData("\n directive \".word\": none", "hlt\n.word 1", "ASM0002 2:1")]
    public void AMistakeInSource(string style, string source, string finding) =>
        Assert.Equal([finding], Styled(Words, style).Assemble(source).Findings);

    [Theory]
    [InlineData("like gnus", "ASM5002", "the styles are plain, gnu")]
    [InlineData("\n coments \";\"", "ASM5002", "comments")]
    [InlineData("\n radix 8\n radix 8", "ASM5003", "twice")]
    [InlineData("\n radix 7", "ASM5007", "2, 8, 10 or 16")]
    [InlineData("\n comments \"REM\"", "ASM5007", "cannot hold letters")]
    [InlineData("\n comments block", "ASM5007", "needs a marker")]
    [InlineData("\n directive \"ld\": data", "ASM5007", "is an instruction")]
    [InlineData("\n directive \".b\": data 8 bits", "ASM5007", "whole number")]
    [InlineData("\n directive \"a b\": data", "ASM5007", "no blanks")]
    [InlineData("\n directive \".x\": dta", "ASM5001", "data")]
    [InlineData("\n directive \"<\": include", "ASM5007", "must be a word")]
    public void AMistakeInTheSection(string style, string id, string words)
    {
        var mistake = Assert.Single(Described.Read($"{Words}source {style}").Mistakes);
        Assert.Equal(id, mistake.Id);
        Assert.Contains(words, mistake.Message, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("", "; @machine words\n; Gives it back.\n; @routine short Same(short x)\nsame: ret")]
    [InlineData("like gnu", "/* @machine words */\n// Gives it back.\n# @routine short Same(short x)\nsame: ret")]
    [InlineData("like marie", "/ @machine words\n/ Gives it back.\n/ @routine short Same(short x)\nsame, ret")]
    [InlineData("like m4", "comment(`@machine words')\ncomment('Gives it back.')\ncomment(@routine short Same(short x))\nlabel(same) ret")]
    [InlineData("like m4", "comment(`@machine words\nGives it back.\n@routine short Same(short x)')\nsame: ret")]
    [InlineData("\n comments \"%\"", "% @machine words\n%% Gives it back.\n%% @routine short Same(short x)\nsame: ret")]
    [InlineData("\n comments \"--\"", "-- @machine words\n-- Gives it back.\n-- @routine short Same(short x)\nsame: ret")]
    [InlineData("\n comments \"@\"", "@ @machine words\n@ Gives it back.\n@ @routine short Same(short x)\nsame: ret")]
    [InlineData("\n comments \"'\"", "' @machine words\n' Gives it back.\n' @routine short Same(short x)\nsame: ret")]
    public void AnnotationsWorkInAnyComment(string style, string source)
    {
        var diagnostics = new DiagnosticBag();
        var routine = Assert.Single(AnnotationReader.Read(Styled(Words, style).Assemble(source).Program, diagnostics).Routines);

        Assert.Equal("words", FileHeader.Read(new SourceText("a.asm", source)).Machine?.Text);
        Assert.Equal(("Same", "same"), (routine.Signature.Name, routine.Label.Symbol?.Name));
        Assert.Equal(["Gives it back."], routine.Label.Comments);
        Assert.Empty(diagnostics.Sorted());
    }

    [Theory]
    [MemberData(nameof(Styles))]
    public void DisassemblyIsInTheStyle(string style)
    {
        var source = style == "none" ? "a: ld r1, 200\ngo a" : "a: ld r1, 200\ngo a\n.word 0xFEDC";
        var program = Styled(Words, string.Empty).Assemble(source);
        var machine = Styled(Words, $"like {style}");
        var image = new Image(
            machine, [.. program.Image.Segments.Select(each => each with { Space = machine.CodeSpace })], 0, [], () => new([]));

        var text = Disassembly.Of(new LinkedProgram(image, [], new LinkOptions())).Text;

        Assert.Equal(program.Hex(), machine.Assemble(text).Hex());
    }

    [Theory]
    [InlineData("", ".include \"b.inc\"\ngo n")]
    [InlineData("like macro-11", ".include /b.inc/\ngo n")]
    [InlineData("like m4", "include(`b.inc') go(n)", "define(n, 5)")]
    public void AnotherFileIsIncluded(string style, string source, string included = "n = 5")
    {
        var diagnostics = new DiagnosticBag();
        var program = Toolchain.Build(Styled(Words, style), [new SourceText("a.asm", source)], diagnostics, new OneFile("b.inc", included));
        Assert.Equal("2005", new Assembled(program, diagnostics.Sorted()).Hex());
    }

    [Fact]
    public void FilesShareWhatTheyExport()
    {
        var diagnostics = new DiagnosticBag();
        SourceText[] files = [new("a.asm", "go f\ngo g"), new("b.asm", ".global f\nf: hlt\ng:: hlt")];
        var program = Toolchain.Build(Styled(Words, string.Empty), files, diagnostics);
        Assert.Equal("2002 2003 0000 0000", new Assembled(program, diagnostics.Sorted()).Hex());
    }

    [Theory]
    [MemberData(nameof(Styles))]
    public void AnyTextGetsLocatedDiagnostics(string style)
    {
        string[] scraps =
        [
            .. "ld go hlt r1 a b 1$ 1f 7 0x $ x1 # * = == . , : ; / \\ ( ) < > [ ] ` ' \" ^C - + ! @a comment eval 99999999999999999999"
                .Split(' '),
            .. Styled(Words, $"like {style}").Instructions.Mnemonics, ".radix", "include", ".include", " ", " ", " ", "\n", "\n", "\n",
        ];
        var machine = Styled(Words, $"like {style}");
        var random = new Random(1);
        for (var i = 0; i < 1500; i++)
        {
            var source = string.Concat(
                random.GetItems(scraps, random.Next(1, 9)).Select(scrap => scrap + (random.Next(2) == 0 ? " " : "")));
            var crash = Record.Exception(() =>
                Assert.All(machine.Assemble(source).Diagnostics, found => Assert.True(found.Location.Line > 0)));
            Assert.True(crash is null, $"{source}\n{crash}");
        }
    }

    private static DescribedMachine Styled(string machine, string style) =>
        Described.From(style.Length == 0 ? machine : $"{machine}source {style}");

    private sealed class OneFile(string path, string text) : IIncludeResolver
    {
        public SourceText? Resolve(string name, string includingPath) => name == path ? new SourceText(path, text) : null;
    }
}
