namespace AsmDsl.Tests.Editing.Language;

public class NameTests
{
    // In each text, ~ stands for the one name that is to be renamed. Every other word must stay, however it is spelled.
    [Theory]
    [InlineData("sparc", "1", "2", "main: ~: ba ~b\n nop\n ba 1f\n nop\n1: retl\n nop\n")]
    [InlineData("sparc", "1", "7", ".macro spin\n~: ba ~b\n nop\n.endm\nmain: 1: spin\n ba 1b\n nop\n")]
    [InlineData("sparc", "n", "count", "~ = 4 ! n\n.macro put r\n mov ~, \\r\n.endm\nmain: put %o0\n retl\n mov ~, %o1\n.ascii \"n\"\n")]
    [InlineData("sparc", "r", "target", ".macro put ~\n mov 1, \\~\n.endm\nr: put %o0\n ba r\n nop\n")]
    [InlineData("sparc", "put", "load", ".macro ~ r\n mov 1, \\r\n.endm\nmain: ~ %o0\n retl\n nop\n")]
    [InlineData("sparc", "far", "near", ".macro go to\n ba \\to\n nop\n.endm\nmain: go ~\n~: retl\n nop\n.type ~, #function\n")]
    [InlineData("sparc", "n", "k", "~ = 1\n~ = ~ + 1\n.if 0\n.word ~\n.endif\n.word ~\n")]
    [InlineData("sparc-sunos", "x_r", "y_r", "define(~, l0)\nmain: mov 1, %~\n retl\n add %~, 1, %o0\n")]
    [InlineData("sparc-sunos", "top", "again", "define(back, `ba ~')\nmain: nop\n~: back\n nop\n")]
    [InlineData("mips-mars", "loop", "spin", ".macro wait(%n)\n li $t0, %n\n~: bnez $t0, ~\n.end_macro\nmain: wait(0)\nloop: j loop\n")]
    [InlineData("mips-mars", "SUM", "TOTAL", ".eqv ~ $t2\nmain: li ~, 1\n add ~, ~, ~\n jr $ra\n")]
    [InlineData("m68000", ".top", ".again", "one: nop\n~ bra ~\ntwo: nop\n.top bra .top\n")]
    [InlineData("m68000", "PUSH", "SAVE", "~ MACRO\n MOVE.\\0 \\1,-(SP)\n ENDM\nSTART ~.L D0\n ~ D1\n RTS\n")]
    [InlineData("sicxe", "BUF", "AREA", "P START 0\n LDA ~,X read BUF\n +LDB #~\n RSUB\n~ RESW 1\n END P\n")]
    [InlineData("sicxe", "ONE", "UNIT", "P START 0\nINC MACRO &A\n LDA &A\n ADD ~ add ONE\n MEND\n INC ~\n RSUB\n~ WORD 1\n END P\n")]
    [InlineData("anna", "top", "again", "~: addi r1 r1 1\n beq r0 &~\n .halt\n")]
    public void ARenameChangesExactlyTheName(string machine, string old, string name, string marked)
    {
        using var editor = new TestEditor(machine);
        var text = marked.Replace("~", old);
        Assert.DoesNotContain(editor.Open("a.asm", text), found => found.StartsWith("ASM0", StringComparison.Ordinal));
        foreach (var at in (int[])[marked.IndexOf('~'), marked.LastIndexOf('~')])
        {
            var answer = editor.Answer("rename", "a.asm", marked[..at].Replace("~", old).Length, name);
            Assert.True(answer["error"] is null, answer.ToJsonString());
            Assert.Equal(marked.Replace("~", name), editor.TextsAfter(answer["result"]!)["a.asm"]);
        }
    }

    [Fact]
    public void CaseIsIgnoredOnlyWhereTheDialectIgnoresIt()
    {
        using var editor = new TestEditor();
        editor.Open("a.x68", "Top NOP\n BRA TOP\n BRA top\n");
        Assert.Equal(["a.x68:1", "a.x68:2", "a.x68:3"], editor.Places("references", "a.x68", "BRA t|op"));
        editor.Open("b.s", "# @machine mips\nTop: j top\ntop: j Top\n");
        Assert.Equal(["b.s:3"], editor.Places("definition", "b.s", "j t|op"));
    }

    [Theory]
    [InlineData("mips", "main: j fa|r\nfar: j main\n", "", "not a name")]
    [InlineData("mips", "main: j fa|r\nfar: j main\n", "9lives", "not a name")]
    [InlineData("mips", "main: j fa|r\nfar: j main\n", "main", "already defined")]
    [InlineData("mips", "main: j fa|r\nfar: j missing\n", "missing", "already used")]
    [InlineData("mips", "main: j fa|r\nfar: j main\n", "$t0", "register")]
    [InlineData("mips", "f: jr $ra\nma|in: j f\n", "begin", "start")]
    [InlineData("mips", "main: j fa|r\n", "near", "not defined")]
    [InlineData("sparc", "main: call pu|ts\n nop\n", "say", "not defined")]
    [InlineData("sparc", "1: nop\n|2: ba 1b\n nop\n", "1", "other code")]
    [InlineData("m68000", "ONE BRA T|WO\nTWO BRA ONE\n", "one", "already defined")]
    [InlineData("m68000", "ONE BRA T|WO\nTWO BRA ONE\n", "d3", "register")]
    [InlineData("m68000", "ONE BRA T|WO\nTWO BRA ONE\n", "move", "instruction")]
    [InlineData("m68000", "ONE BRA T|WO\nTWO BRA ONE\n", ".two", "scope")]
    public void ABadNameIsRefused(string machine, string marked, string name, string reason)
    {
        using var editor = new TestEditor(machine);
        editor.Open("a.asm", marked.Replace("|", string.Empty));
        Assert.Contains(reason, editor.RefusalToRename("a.asm", marked, name));
    }

    [Fact]
    public void AnIncludeIsReadUnsavedAndAsPartOfItsProgram()
    {
        using var editor = new TestEditor();
        const string Main = "! @machine sparc\n.include \"inc/sizes.inc\"\nmain: retl\n mov SIZE, %o0\nend:\n";
        editor.Save("main.s", Main);
        editor.Save("other.s", Main.Replace("SIZE", "SIZE + 1"));
        editor.Save("inc/sizes.inc", "SIZE = 4\nLENGTH = end - main\n");
        Assert.Empty(editor.Open("inc/sizes.inc", "SIZE = 4\nLENGTH = end - main\n"));
        Assert.Empty(editor.Open("main.s", Main));
        Assert.Equal(["sizes.inc:1"], editor.Places("definition", "main.s", "mov S|IZE"));
        Assert.Equal(["sizes.inc:1"], editor.Places("definition", "main.s", "inc/si|zes"));
        Assert.Equal(["sizes.inc:1", "main.s:4", "other.s:4"], editor.Places("references", "main.s", "mov S|IZE"));
        editor.Replace("inc/sizes.inc", "4", "5000");
        Assert.Equal(["ASM1001 4"], editor.Diagnostics("main.s"));
    }

    [Fact]
    public void AnErrorInAClosedIncludeIsShownThereUntilItsProgramIsClosed()
    {
        using var editor = new TestEditor("sparc");
        editor.Save("bad.inc", "\nfrob\n");
        editor.Open("main.s", ".include \"bad.inc\"\n");
        Assert.Equal(["ASM0002 2"], editor.Diagnostics("bad.inc"));
        editor.Notify("textDocument/didClose", new { textDocument = new { uri = editor.UriOf("main.s") } });
        Assert.Empty(editor.Diagnostics("bad.inc"));
    }

    [Fact]
    public void FilesOfAFolderAreLinkedByTheirNames()
    {
        using var editor = new TestEditor();
        const string Main = ".globl main\nmain: jal work\nloop: li $v0, 10\n syscall\n";
        editor.Save("first.s", Main);
        editor.Save("second.s", Main);
        editor.Save("lib.s", ".globl work\nwork: nop\nloop: jr $ra\n");
        editor.Save("unrelated.s", "main: jal work\nwork: jr $ra\n");
        Assert.Empty(editor.Open("first.s", Main));
        Assert.Equal(["lib.s:2"], editor.Places("definition", "first.s", "jal w|ork"));
        Assert.Equal(["first.s:2", "lib.s:1", "lib.s:2", "second.s:2"], editor.Places("references", "first.s", "jal w|ork"));
        Assert.Equal(["first.s:3"], editor.Places("references", "first.s", "l|oop"));
        Assert.Equal(Main.Replace("work", "toil"), editor.Rename("first.s", "jal w|ork", "toil")["second.s"]);
        Assert.Contains("already defined", editor.RefusalToRename("first.s", "jal w|ork", "loop"));
    }

    [Fact]
    public void TheOutlineNestsScopedLabels()
    {
        using var editor = new TestEditor();
        editor.Open("a.x68", "N EQU 3\nONE NOP\n.top BRA .top\nTWO RTS\nTEXT DC.B 0\n");
        var outline = editor.Ask("textDocument/documentSymbol", "a.x68")!.AsArray();
        Assert.Equal(["N 14", "ONE 12", "TWO 12", "TEXT 13"], outline.Select(entry => $"{entry!["name"]} {entry["kind"]}"));
        Assert.Equal(".top", (string)outline[1]!["children"]![0]!["name"]!);
    }
}
