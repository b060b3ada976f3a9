using System.Text;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

public class ArmElfTests
{
    private const string Greeting = "hello\n";
    private const int Status = 45;

    // Between them the two files need every relocation that source can ask for. far is beyond what movw can hold as an addend.
    private const string First = """
                .global main, back
                .comm shared, 4, 4
        main:   push {r4, lr}
                ldr r4, =table; ldr r1, [r4]; mov r0, #1
                ldr r2, =sizes; ldrh r3, [r2]; ldrb r2, [r2, #2]; cmp r2, r3
                bleq say
                b away
        back:   movw r0, #:lower16:shared; movt r0, #:upper16:shared; bl fetch
                ldr r1, [r4, #4]; add r1, r1, r4; ldrb r1, [r1, #1]; sub r1, r1, #'a'; add r0, r0, r1
                movw r2, #:lower16:far; movt r2, #:upper16:far; ldr r2, [r2]; add r0, r0, r2
                movw r2, #:lower16:text - (1f + 8); movt r2, #:upper16:text - (1f + 8)
        1:      ldrb r2, [pc, r2]; sub r2, r2, #'-'; add r0, r0, r2
                pop {r4, pc}
                .data
        table:  .word text + 2, text - table + 2
        sizes:  .hword length; .byte length, 0
                .skip 70000
        far:    .word 1
        """;

    private const string Second = """
                .global say, text, length, away, fetch
                .comm shared, 4, 4
        say:    push {r7, lr}; mov r7, #4; svc 0; pop {r7, pc}
        away:   ldr r0, =shared; mov r1, #40; str r1, [r0]; b back
        fetch:  ldr r0, [r0]; bx lr
                .section .rodata
        text:   .ascii "--hello\n"
        length = 6
        """;

    [Fact]
    public void ObjectsAndExecutablesLoadAgain()
    {
        AssertRuns(Object(First), Object(Second));
        AssertRuns(Encoding.UTF8.GetBytes(First), Object(Second));
        AssertRuns(Assembler.AssembleObject("arm", Sources(Object(First))[0]), Object(Second));
        AssertRuns(Load(Object(First), Object(Second)).GetLoadModule());
    }

    [OracleFact(ArmTools.As, ArmTools.Ld, ArmTools.Qemu)]
    public void GnuToolsAndQemuAcceptTheFilesAndTheirsLoad()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("1.o"), Object(First));
        File.WriteAllBytes(workspace.PathOf("2.o"), Object(Second));
        ArmTools.Assemble(workspace, ".global _start; _start: bl main; mov r7, #1; svc 0");
        AssertRuns(ArmTools.Link(workspace, "a.o", "1.o", "2.o"));
        AssertRunsInQemu(workspace);

        // Writing over the linker's output keeps its permission to run.
        File.WriteAllBytes(workspace.PathOf("a.out"), Load(Object(First), Object(Second)).GetLoadModule());
        AssertRunsInQemu(workspace);

        AssertRuns(ArmTools.Assemble(workspace, First), ArmTools.Assemble(workspace, Second));
    }

    [OracleFact(ArmTools.Gcc, ArmTools.Qemu)]
    public void AnObjectLinksWithGlibcWhoseCodeIsThumb()
    {
        const string Source = """
            .global main
            main: push {r4, lr}; ldr r0, =text; bl puts; mov r0, #45; pop {r4, lr}; b exit
            text: .asciz "hello"
            """;
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("1.o"), Object(Source));
        workspace.Check(ArmTools.Gcc, "-static", "-Wl,-z,noexecstack", "1.o");
        AssertRunsInQemu(workspace);

        Assert.Equal("ASM0009", Assert.Single(Load(File.ReadAllBytes(workspace.PathOf("a.out"))).Diagnostics).Id);
    }

    [OracleFact(ArmTools.As)]
    public void AnObjectWithThumbCodeIsRefused()
    {
        using var workspace = new Workspace();
        var thumb = ArmTools.Assemble(workspace, ".thumb; .global main; main: bx lr");
        Assert.Contains("-marm", Assert.Single(Load(thumb).Diagnostics).Message);
    }

    [Theory]
    [InlineData("movw r0, #:lower16:outside + 40000", "ASM1001")]
    [InlineData("mov r0, #outside", "ASM0005")]
    [InlineData("ldr r0, outside", "ASM0005")]
    public void WhatAnObjectCannotHoldIsReported(string source, string id) =>
        Assert.Equal(id, Assert.Single(Assert.Throws<AssemblyException>(() => Object(source)).Diagnostics).Id);

    [Fact]
    public void DamageIsADiagnosticOrHarmless()
    {
        var random = new Random(7);
        var whole = Object(Second);
        for (var i = 0; i < 400; i++)
        {
            byte[] damaged = [.. whole];
            damaged[random.Next(4, whole.Length)] = (byte)random.Next(256);
            var result = Load("\t.global back\nback: bx lr"u8.ToArray(), damaged);
            Assert.Equal(result.Image is null, result.Diagnostics.Any(found => found.Severity == AssemblySeverity.Error));
        }
    }

    private static byte[] Object(string source) => Assembler.AssembleObject("arm", AssemblySource.FromText("a.s", source));

    private static AssemblySource[] Sources(params byte[][] files) =>
        [.. files.Select((bytes, i) => AssemblySource.FromBytes($"file{i}", bytes))];

    private static AssemblyResult Load(params byte[][] files) => Assembler.Assemble("arm", Sources(files));

    private static void AssertRuns(params byte[][] files)
    {
        var loaded = Load(files);
        Assert.DoesNotContain(loaded.Diagnostics, found => found.Severity == AssemblySeverity.Error);
        var result = new Simulator(loaded.Image!).Run();
        Assert.Equal((Status, Greeting), (result.ExitCode, result.Output));
    }

    private static void AssertRunsInQemu(Workspace workspace)
    {
        var (status, output, errors) = workspace.Run(ArmTools.Qemu, ["a.out"]);
        Assert.Equal((Status, Greeting, string.Empty), (status, Encoding.UTF8.GetString(output), errors));
    }
}
