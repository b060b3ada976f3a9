using System.Globalization;
using AsmDsl.Compiler.Tests.Support;
using static AsmDsl.Compiler.Tests.Support.Snippets;

namespace AsmDsl.Compiler.Tests.Generating;

/// <summary>Each mistake gives one diagnostic, at the place marked with ^.</summary>
public class AnnotationMistakeTests
{
    [Theory]
    [InlineData("@routine^", "ASM4001", "expected a type")]
    [InlineData("@routine ^F(int a)", "ASM4001", "put the result type")]
    [InlineData("@routine ^itn F()", "ASM4001", "did you mean 'int'")]
    [InlineData("@routine ^decimal F()", "ASM4001", "the types are")]
    [InlineData("@routine int ^2F()", "ASM4001", "the method's name")]
    [InlineData("@routine int F(int a^", "ASM4001", "',' or ')'")]
    [InlineData("@routine int F(int ^in %o1)", "ASM4001", "the parameter's name")]
    [InlineData("@routine int F(int^[] a)", "ASM4001", "Span<int>")]
    [InlineData("@routine int F(Span<^string> a)", "ASM4001", "a span holds")]
    [InlineData("@routine int F() ^adds", "ASM4001", "the end of the annotation")]
    [InlineData("@routine void F() ^in %o0", "ASM4001", "no result")]
    [InlineData("@routine int F() in^", "ASM4001", "a register")]
    [InlineData("@routine ^Span<int> F()", "ASM4004", "how long")]
    [InlineData("@routine int F(int a in ^%q9)", "ASM4004", "no register '%q9'")]
    [InlineData("@routine int F(int a in ^%g0)", "ASM4004", "always zero")]
    [InlineData("@routine int F(int a, int b in ^%o0)", "ASM4004", "already carries 'a'")]
    [InlineData("@routine int F(double a in ^%o0)", "ASM4004", "needs 64 bits")]
    [InlineData("@routine int F(int a, int ^a)", "ASM4005", "two parameters")]
    [InlineData("@routine int ^AProgram()", "ASM4005", "the name of the class")]
    [InlineData("@routine int ^Labels()", "ASM4005", "already has a member")]
    [InlineData("@routine int F(int a)\n! @routine void ^F(int b)", "ASM4005", "already has a member 'F'")]
    [InlineData("@routine void F()\n! @data ^int", "ASM4005", "write another name")]
    [InlineData("@routine int get_F()\n! @data ^int", "ASM4005", "'get_F'")]
    [InlineData("@data int[^0]", "ASM4001", "not a length")]
    [InlineData("@data int[^f]", "ASM4001", "not a length")]
    [InlineData("@data ^int[0x7FFFFFFF]", "ASM4004", "past the last address")]
    [InlineData("@data ^Span<int>", "ASM4004", "int[10]")]
    [InlineData("^@routine int F()\n nop", "ASM4003", "no label follows")]
    [InlineData("^@rotine int F()", "ASM4008", "did you mean '@routine'")]
    [InlineData("@machine ^wi11", "ASM4001", "already says @machine sparc")]
    [InlineData("@class ^my-class", "ASM4005", "cannot be the name")]
    [InlineData("@class^", "ASM4005", "cannot be the name")]
    [InlineData("@class ^Labels", "ASM4005", "choose another")]
    public void OnTheSparc(string annotation, string id, string words) => AssertOne($"{SparcHeader}! {annotation}\nf: retl\n nop\n", id, words);

    [Theory]
    [InlineData("@routine void F(^short a)", "no convention for where 'a' goes")]
    [InlineData("@routine ^short F(short a in R1)", "where the result goes")]
    [InlineData("@routine void F(^float a in R1)", "no floating-point")]
    [InlineData("@routine void F(short a in R1, short b in ^r1)", "already carries 'a'")]
    [InlineData("@routine void F(short a in ^R7)", "the return address")]
    [InlineData("@data ^double", "no floating-point")]
    public void OnTheWi11(string annotation, string words) => AssertOne($"{Wi11Header}P .ORIG x3000\n; {annotation}\nF RET\n .END\n", "ASM4004", words);

    [Theory]
    [InlineData("! @machine ^spark\n", "did you mean 'sparc'")]
    [InlineData("; @machine^\n", "id is missing")]
    public void InTheMachinesId(string source, string words) => AssertOne(source, "ASM4002", words);

    [Theory]
    [InlineData("f:^\uFFFDretl\n nop", "ASM0001")]
    [InlineData(".data ! caf\uFFFD\n.word 1 ! caf\uFFFD\n.asciz \"caf^\uFFFD\" ! caf\uFFFD", "ASM0010")]
    public void InCharactersThatTheCompilerLost(string source, string id) => AssertOne(SparcHeader + source, id, "save the file as UTF-8");

    [Theory]
    [InlineData("! @routine ^int F()\nf: retl\n nop\n")]
    [InlineData("; @data ^short[4]\nTable .BLKW #4\n")]
    [InlineData("# @class ^Named\n")]
    public void AnnotationsWithoutAMachine(string source) => AssertOne(source, "ASM4009", "@machine");

    [Fact]
    public void AFileThatAProgramUsesNeedsNoMachineOfItsOwn()
    {
        const string Routine = "! @routine int F()\nf: retl\n nop\n";
        var project = new TestProject()
            .File("a.asm", SparcHeader + ".include \"included.asm\"\n")
            .File("included.asm", Routine)
            .File("bound.asm", Routine)
            .File("other_tool.asm", "@data follows here\n")
            .CSharp("""[AsmProgram("bound.asm", Machine = "sparc")] partial class Bound;""");

        Assert.Empty(project.Findings());
    }

    [Fact]
    public void OtherToolsTagsAreNotMistakes() =>
        Assert.Empty(new TestProject().File("a.asm", "! @date 2024\n! @param int n\n! @author me\n! @\n" + Adder("1")).Findings());

    [Fact]
    public void FilesThatShareOnlyANameAreNotLinked() =>
        Assert.Equal(["ASM4005 two/a.asm:1:12"], new TestProject().File("one/a.asm", Adder("1")).File("two/a.asm", Adder("2")).Findings());

    [Fact]
    public void TheFilesOfAClassNeedOneMachine() =>
        Assert.Equal(["ASM4002 b.asm:1:12"], new TestProject().File("a.asm", Adder("1")).File("b.asm", Wi11Header + "; @class AProgram\n").Findings());

    [Fact]
    public void CodeThatUsesABrokenProgramStillCompiles()
    {
        var project = new TestProject().File("a.asm", Adder("4096")).CSharp("class User { long F() => new AProgram().Add(1) + AProgram.Labels.Add; }");

        Assert.Equal(["ASM1001 a.asm:4:11"], project.Findings());
    }

    [Fact]
    public void AnIncludedFilesFindingsAppearOnce()
    {
        var project = new TestProject()
            .File("a.asm", SparcHeader + ".include \"common.inc\"\n")
            .File("b.asm", SparcHeader + ".include \"common.inc\"\n")
            .File("common.inc", "f: add %o0, 4096, %o0\n retl\n");

        Assert.Equal(["ASM1001 common.inc:1:13", "ASM2001 common.inc:2:2"], project.Findings());
    }

    private static void AssertOne(string marked, string id, string words)
    {
        var found = Assert.Single(new TestProject().File("a.asm", marked.Replace("^", string.Empty)).Build());

        Assert.Equal((id, marked.IndexOf('^')), (found.Id, found.Location.SourceSpan.Start));
        Assert.Contains(words, found.GetMessage(CultureInfo.InvariantCulture));
    }
}
