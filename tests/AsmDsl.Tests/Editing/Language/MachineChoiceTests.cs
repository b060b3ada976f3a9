namespace AsmDsl.Tests.Editing.Language;

public class MachineChoiceTests
{
    private const string Mips = "main: li $v0, 10\n syscall\n";

    [Theory]
    [InlineData(".text\n.globl main\nmain:\n pushq %rbp\n movq %rsp, %rbp\n call puts\n movl $0, %eax\n popq %rbp\n ret\n")]
    [InlineData("section .text\nglobal _start\n_start:\n mov eax, 4\n mov ebx, 1\n add ecx, edx\n int 0x80\n jmp _start\n")]
    [InlineData(".global _start\n_start:\n stp x29, x30, [sp, #-16]!\n mov x0, #1\n add x1, x1, #4\n bl work\n mov x8, #93\n svc #0\nwork: ret\n")]
    [InlineData(".data\nn: .word 1\n.text\nmain:\n li a0, 1\n la a1, n\n lw t0, 0(a1)\n addi t0, t0, 1\n jal f\n ecall\nf: j main\n")]
    [InlineData(".org 0\n rjmp main\nmain:\n ldi r16, 0xFF\n out 0x04, r16\n add r1, r2\nloop: sbi 0x05, 5\n rcall wait\n rjmp loop\nwait: ret\n")]
    public void AFileForAnotherProcessorGetsSilence(string text)
    {
        foreach (var setting in (string?[])[null, "arm", "arm-keil", "mips", "sparc"])
        {
            using var editor = new TestEditor(setting);
            Assert.Empty(editor.Open("other.s", text));
            Assert.Equal("None", Choice(editor, "other.s"), ignoreCase: true);
            Assert.Empty(editor.Ask("textDocument/semanticTokens/full", "other.s")!["data"]!.AsArray());
        }
    }

    [Theory]
    [InlineData("start: mrs x0, mpidr_el1\n beq on\nstop: b stop\non: mov sp, #0x80000\n bl on\n b stop\n")]
    [InlineData(".global main\nmain:\n mov w0, #0\n ret\n")]
    public void AShortFileFor64BitArmGetsSilence(string text)
    {
        using var editor = new TestEditor();
        Assert.Empty(editor.Open("other.s", text));
        Assert.Equal("None", Choice(editor, "other.s"), ignoreCase: true);
    }

    [Fact]
    public void TheStrongestSourceChooses()
    {
        using var editor = new TestEditor();
        editor.Open("a.s", Mips);
        Assert.Equal("mips text", Choice(editor, "a.s"));

        editor.Notify("workspace/didChangeConfiguration", new { settings = new { asmdsl = new { machine = "mips-mars" } } });
        Assert.Equal("mips-mars setting", Choice(editor, "a.s"));

        editor.Save("p.csproj", """<Project><ItemGroup><AdditionalFiles Update="**/*.s" Machine="mips-delayed" /></ItemGroup></Project>""");
        editor.Notify("workspace/didChangeWatchedFiles", new { });
        Assert.Equal("mips-delayed project", Choice(editor, "a.s"));

        editor.Replace("a.s", "main", "# @machine mips\nmain");
        Assert.Equal("mips annotation", Choice(editor, "a.s"));

        var machineByFile = new Dictionary<string, string> { ["*.s"] = "ram", [editor.UriOf("a.s")] = "sparc" };
        editor.Notify("workspace/didChangeConfiguration", new { settings = new { asmdsl = new { machineByFile } } });
        Assert.NotEmpty(editor.Diagnostics("a.s"));
        var told = editor.Notifications.FindLast(message => (string?)message["method"] == "asmdsl/machineChanged")!["params"]!;
        Assert.Equal("sparc fileSetting", $"{told["machine"]} {told["chosenBy"]}");
        Assert.Equal("!", (string?)told["lineComment"]);
    }

    [Fact]
    public void AnInferredMachineSurvivesAHalfTypedLine()
    {
        using var editor = new TestEditor();
        editor.Open("a.s", Mips);
        Assert.Equal(["ASM0001 2", "ASM0002 3"], editor.Replace("a.s", " syscall", " add $t0,\n sysc"));
    }

    [Fact]
    public void AnUnknownIdIsReportedAndCanBeCompleted()
    {
        using var editor = new TestEditor();
        Assert.Equal(["ASM4002 1"], editor.Open("a.asm", "# @machine mi\n" + Mips));
        Assert.Contains("mips", editor.At("completion", "a.asm", "@machine mi|")!.AsArray().Select(item => (string)item!["label"]!));
    }

    [Fact]
    public void AnAttributeGivesTheMachineAndTheFiles()
    {
        using var editor = new TestEditor();
        editor.Save("p.csproj", "<Project />");
        editor.Save("Tests.cs", """[AsmProgram("main.s", "lib/work.s", Machine = "mips-mars")] partial class P;""");
        editor.Save("lib/work.s", ".globl work\nwork: jr $ra\n");
        editor.Save("main.s", "main: jal work\n li $v0, 10\n syscall\n");
        Assert.Empty(editor.Open("main.s", "main: jal work\n li $v0, 10\n syscall\n"));
        Assert.Equal("mips-mars project", Choice(editor, "main.s"));
    }

    [Fact]
    public void ALoneModuleMayLeaveItsImportsUnlessAProjectBuildsIt()
    {
        using var editor = new TestEditor();
        Assert.Empty(editor.Open("a.asm", "; @machine wi11\nA .ORIG\n .EXT P\n LD R1,P\n TRAP x25\n .END\n"));

        editor.Save("p.csproj", "<Project />");
        editor.Notify("workspace/didChangeWatchedFiles", new { });
        Assert.StartsWith("ASM0003", Assert.Single(editor.Diagnostics("a.asm")));
    }

    private static string Choice(TestEditor editor, string name)
    {
        var report = editor.Ask("asmdsl/machine", name)!;
        return $"{report["machine"]} {report["chosenBy"]}".Trim();
    }
}
