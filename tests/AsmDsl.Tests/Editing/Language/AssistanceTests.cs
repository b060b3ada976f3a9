namespace AsmDsl.Tests.Editing.Language;

/// <summary>Hover, signature help, fixes, lenses, and warnings beside errors.</summary>
public class AssistanceTests
{
    private const string UnsetRegister = "main: add $t1, $t0, $t0\n move $a0, $t1\n li $v0, 17\n syscall\n";

    // The encodings are worked out from the manuals' formats.
    [Theory]
    [InlineData("mips", "main: a|dd $t0, $t1, $t2\n", "012A4020")]
    [InlineData("mips", "main: a|dd $t0, $t1, $t2\n", "000000 01001 01010 01000 00000 100000")]
    [InlineData("mips", "main: l|i $t0, 0x12345678\n", "Expands to:")]
    [InlineData("mips", "main: li $v0, 4\n la $a0, main\n sys|call\n", "print the string")]
    [InlineData("mips", "main: li $v0, 1|0\n syscall\n", "exit")]
    [InlineData("mips", "main: sys|call\n", "- 5: read an integer")]
    [InlineData("mips", "main: jr $3|1\n", "return address")]
    [InlineData("mips", "main: move $s|0, $a0\n", "preserved across calls, so")]
    [InlineData("sparc", "main: a|dd %o0, 5, %o1\n", "92022005")]
    [InlineData("sparc", "main: a|dd %o0, 5, %o1\n", "0000000000101")]
    [InlineData("sparc", "main: mov 4, %g1\n t|a 0x10\n", "write(file, buffer, length)")]
    [InlineData("sparc", "main: mov %s|p, %g1\n", "stack pointer")]
    [InlineData("sparc", "N = 6 * 7\nmain: mov |N, %g1\n", "42 (0x2A)")]
    [InlineData("sparc", ".macro two\n inc %o0\n inc %o1\n.endm\nmain: t|wo\n", "92026001")]
    [InlineData("sparc-isem", "start: t|a 1\n", "write the character")]
    [InlineData("m68000", " MOVE.B #14,D0\n TR|AP #15\n", "print the string at A1")]
    [InlineData("m68000", " MO|VE.W #5,D1\n", "323C 0005")]
    [InlineData("sicxe", "P START 0\n L|DA #3\n END P\n", "010003")]
    public void HoverSays(string machine, string marked, string expected)
    {
        using var editor = new TestEditor(machine);
        editor.Open("a.asm", marked.Replace("|", string.Empty));
        Assert.Contains(expected, editor.Hover("a.asm", marked));
    }

    [Theory]
    [InlineData("mips", "main: add |", 0)]
    [InlineData("mips", "main: add $t0, $t1, |", 2)]
    [InlineData("sparc", "main: ld [%o0 + 4], |", 1)]
    [InlineData("sparc", "main: bne,a |", 0)]
    [InlineData("m68000", " MOVE.L 2(A0,D1),|", 1)]
    [InlineData("anna", "add r1 r2 |", 2)]
    [InlineData("sparc", ".macro put a, b\n.endm\n put 1, |", 1)]
    public void SignatureHelpFollowsTheOperands(string machine, string marked, int operand)
    {
        using var editor = new TestEditor(machine);
        editor.Open("a.asm", marked.Replace("|", string.Empty));
        var help = editor.At("signatureHelp", "a.asm", marked)!;
        Assert.Equal(operand, (int)help["activeParameter"]!);
        Assert.True(help["signatures"]![(int)help["activeSignature"]!]!["parameters"]!.AsArray().Count > operand);
    }

    [Fact]
    public void CompletionReplacesARegistersPrefixAndKeepsOutOfComments()
    {
        using var editor = new TestEditor("mips");
        const string Text = "main: add $t # add\n";
        editor.Open("a.s", Text);
        var item = editor.At("completion", "a.s", "$t|")!.AsArray().Single(item => (string)item!["label"]! == "$t3")!;
        Assert.Equal("main: add $t3 # add\n", TestEditor.Apply(Text, new System.Text.Json.Nodes.JsonArray(item["textEdit"]!.DeepClone())));
        Assert.Empty(editor.At("completion", "a.s", "# add|")!.AsArray());
    }

    [Fact]
    public void AQuickFixMendsItsDiagnostic()
    {
        using var editor = new TestEditor("sparc");
        Assert.Equal(["ASM1001 1"], editor.Open("a.s", "main: mov 5000, %o0\r\n retl\r\n nop\r\n").Take(1));
        var fix = editor.At("codeAction", "a.s", "50|00")!.AsArray().Single()!;
        Assert.Equal("main: set 5000, %o0\r\n retl\r\n nop\r\n", editor.TextsAfter(fix["edit"]!)["a.s"]);
    }

    [Fact]
    public void EachRoutineHasItsLenses()
    {
        using var editor = new TestEditor();
        editor.Open("a.asm", "! @machine sparc\n\n! @routine int Twice(int n)\ntwice: retl\n add %o0, %o0, %o0\n");
        var lenses = editor.Ask("textDocument/codeLens", "a.asm")!.AsArray();
        Assert.Equal(["Run 2", "Debug 2"], lenses.Select(lens => $"{lens!["command"]!["title"]} {lens["range"]!["start"]!["line"]}"));
        var target = lenses[0]!["command"]!["arguments"]![0]!;
        Assert.Equal("Twice twice int", $"{target["routine"]} {target["label"]} {target["parameters"]![0]!["type"]}");
        Assert.False((bool)target["hasEntry"]!);

        editor.Replace("a.asm", "twice:", "main: twice:");
        Assert.True((bool)editor.Ask("textDocument/codeLens", "a.asm")![0]!["command"]!["arguments"]![0]!["hasEntry"]!);
    }

    [Theory]
    [InlineData("other: frob $t0\n jr $ra\n", "ASM0002 5")]
    [InlineData("other: la $a0, nowhere\n jr $ra\n", "ASM0003 5")]
    [InlineData(".data\n.word 1,,(\n", "ASM0001 6")]
    public void AFlowWarningStandsBesideAnErrorElsewhere(string broken, string error)
    {
        using var editor = new TestEditor("mips");
        var warning = Assert.Single(editor.Open("a.s", UnsetRegister));
        Assert.Equal([warning, error], editor.Open("b.s", UnsetRegister + broken));
    }

    [Fact]
    public void AFlowWarningOutlastsAHalfTypedLineAboveIt()
    {
        using var editor = new TestEditor("mips");
        var code = Assert.Single(editor.Open("a.s", "main: nop\n" + UnsetRegister[5..])).Split(' ')[0];
        Assert.Equal(["ASM0001 2", code + " 3"], editor.Replace("a.s", "nop\n", "nop\n li $t\n"));
        Assert.Empty(editor.Replace("a.s", "li $t\n", "li $t0, 1\n"));
    }

    [Fact]
    public void AnErrorCausesNoFlowWarnings()
    {
        using var editor = new TestEditor("mips");
        const string Text = "main: lii $t0, 1\n jal f\n li $v0, 10\n syscall\nf: addi $sp, $sp, -4\n addi $sp, $sp, FOUR\n jr $ra\n";
        Assert.Equal(["ASM0002 1", "ASM0003 6"], editor.Open("a.s", Text));
    }
}
