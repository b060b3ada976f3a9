namespace AsmDsl.Tests.Editing.Language;

public class DescriptionTests
{
    private const string Toy = """
        format 1
        machine toy "A toy"
        memory mem: 256 cells of 16 bits
        registers r0..r3: 16 bits
        operand rd:  2 bits, register r0..r3
        operand imm: 8 bits, signed
        instructions
            halt       | 0000 ------------ | Ends the run.     | halt
            li rd, imm | 0001 rd -- imm    | Loads a constant. | rd = imm
        """;

    private const string Program = "; @machine toy\n li r1, 200\n halt\n";

    [Fact]
    public void AProgramFollowsItsDescriptionAsThatIsTyped()
    {
        using var editor = new TestEditor();
        editor.Save("toy.machine", Toy);
        Assert.Equal(["ASM1001 2"], editor.Open("a.asm", Program));

        Assert.Empty(editor.Open("toy.machine", Toy));
        Assert.Empty(editor.Replace("toy.machine", "signed", "unsigned"));
        Assert.Empty(editor.Diagnostics("a.asm"));

        Assert.Matches("^ASM5... 9$", Assert.Single(editor.Replace("toy.machine", "= imm", "= im")));
        Assert.Equal(["ASM4002 1"], editor.Diagnostics("a.asm"));
        Assert.Contains("toy.machine(9,", (string?)editor.Reports("a.asm")[0]!["message"]);
    }

    [Fact]
    public void AProgramGetsHelpFromItsDescription()
    {
        using var editor = new TestEditor();
        editor.Save("toy.machine", Toy);
        editor.Open("a.asm", Program.Replace("200", "20"));
        Assert.Contains("Loads a constant.", editor.Hover("a.asm", "l|i r1"));
        Assert.Equal(["toy.machine:9"], editor.Places("definition", "a.asm", "l|i r1"));
        Assert.Equal(["toy.machine:4"], editor.Places("definition", "a.asm", "r|1"));
        Assert.Contains("toy", editor.At("completion", "a.asm", "@machine t|")!.AsArray().Select(item => (string)item!["label"]!));
    }

    [Fact]
    public void ADescriptionHasAnOutlineAndDefinitions()
    {
        using var editor = new TestEditor();
        editor.Open("toy.machine", Toy);
        var names = editor.Ask("textDocument/documentSymbol", "toy.machine")!.AsArray().Select(entry => (string)entry!["name"]!);
        Assert.Equal(["toy", "mem", "r0", "r1", "r2", "r3", "rd", "imm", "halt", "li"], names);
        Assert.Equal(["toy.machine:6"], editor.Places("definition", "toy.machine", "= im|m"));
    }

    [Fact]
    public void ADescriptionIsFoundBesideAFileOrInItsProject()
    {
        using var editor = new TestEditor();
        editor.Save("p.csproj", "<Project />");
        editor.Save("machines/toy.machine", Toy);
        Assert.Equal(["ASM1001 2"], editor.Open("code/a.asm", Program));
        Assert.Equal(["ASM1001 1"], editor.Open("machines/b.asm", " li r1, 200\n li r2, 1\n halt\n"));
    }
}
