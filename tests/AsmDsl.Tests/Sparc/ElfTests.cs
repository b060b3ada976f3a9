using System.Text;
using AsmDsl.Diagnostics;
using AsmDsl.Elf;
using AsmDsl.Linking;
using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Sparc;

public class ElfTests
{
    private const string Greeting = "hello\n";
    private const int Status = 45;

    // Between them the two files need every relocation that source can ask for.
    private const string First = """
                .global main, back
                .common shared, 4, 4
        main:   save %sp, -96, %sp
                set table, %l0; ld [%l0], %o1; mov 1, %o0
                call say; mov length, %o2
                b away; ld [%l0 + 4], %l1
        back:   sethi %hi(shared), %o0; ld [%o0 + %lo(shared)], %o0
                add %l0, %l1, %l1; ldub [%l1 + 1], %l1; sub %l1, 'a', %l1
                ret; restore %o0, %l1, %o0
                .data
        table:  .word text + 2, text - table + 2
                .bss
                .skip 100000
        """;

    private const string Second = """
                .global say, text, length, away
                .common shared, 4, 4
        say:    mov 4, %g1; ta 0x10; retl; nop
        away:   set shared, %o0; mov 41, %o1; b back; st %o1, [%o0]
                .section .rodata
        text:   .ascii "--hello\n"
        length = 6
        """;

    [Fact]
    public void ObjectsAndExecutablesLoadAgain()
    {
        var (first, second) = (Object(First), Object(Second));
        AssertRuns(first, second);
        AssertRuns(Encoding.UTF8.GetBytes(First), second);
        AssertRuns(Write(isRelocatable: true, first, second));
        AssertRuns(Write(isRelocatable: false, first, second));
    }

    [Fact]
    public void TheAssemblerWritesObjectsAndLoadModules()
    {
        var first = Assembler.AssembleObject("sparc", AssemblySource.FromText("first.s", First));
        var second = Assembler.AssembleObject("sparc", AssemblySource.FromText("second.s", Second));
        var executable = Load(first, second).GetLoadModule();

        // The low byte of e_type: 1 is ET_REL and 2 is ET_EXEC.
        Assert.Equal((1, 2), (first[17], executable[17]));
        AssertRuns(executable);
    }

    [Fact]
    public void ARoutineOfAnExecutableCanBeCalled() =>
        Assert.Equal(42, new Simulator(Load(Write(isRelocatable: false, "main: retl; nop\ntwice: retl; add %o0, %o0, %o0"u8.ToArray())).Image!).Call<int>("twice", 21));

    [OracleFact(SparcTools.As, SparcTools.Ld, SparcTools.Qemu)]
    public void GnuToolsAndQemuAcceptTheFilesAndTheirsLoad()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("1.o"), Object(First));
        File.WriteAllBytes(workspace.PathOf("2.o"), Object(Second));
        workspace.GnuAssemble(".global _start\n_start: call main; nop; mov 1, %g1; ta 0x10");
        workspace.GnuLink("a.o", "1.o", "2.o");
        AssertRunsInQemu();
        AssertRuns(File.ReadAllBytes(workspace.PathOf("a.out")));

        // Writing over the linker's output keeps its permission to run.
        File.WriteAllBytes(workspace.PathOf("a.out"), Write(isRelocatable: false, Object(First), Object(Second)));
        AssertRunsInQemu();

        workspace.GnuAssemble(First);
        AssertRuns(File.ReadAllBytes(workspace.PathOf("a.o")), Object(Second));

        void AssertRunsInQemu()
        {
            var (status, output, errors) = workspace.Run(SparcTools.Qemu, ["a.out"]);
            Assert.Equal((Status, Greeting, string.Empty), (status, Encoding.UTF8.GetString(output), errors));
        }
    }

    [OracleFact(SparcTools.Ld, SparcTools.Qemu)]
    public void GnuLdKeepsTheLargerOfTwoCommonBlocks()
    {
        const string Small = """
            .global _start; .common buffer, 4, 4; .common next, 4, 4
            _start: set buffer, %o1; set next, %o2; mov 7, %o0; st %o0, [%o2]; clr [%o1 + 4]; clr [%o1 + 8]
            ld [%o2], %o0; mov 1, %g1; ta 0x10
            """;
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("1.o"), Object(Small));
        File.WriteAllBytes(workspace.PathOf("2.o"), Object(".common buffer, 400, 4"));
        workspace.GnuLink("1.o", "2.o");
        var (status, _, _) = workspace.Run(SparcTools.Qemu, ["a.out"]);
        Assert.Equal(7, status);
    }

    [Theory]
    [InlineData(true, ".word outside * 2", "ASM0005")]
    [InlineData(false, "routine: retl; nop", "ASM0003")]
    [InlineData(false, "main: b puts; nop", "ASM0010")]
    public void WhatAFileCannotHoldIsReported(bool isRelocatable, string source, string id)
    {
        var diagnostics = new DiagnosticBag();
        Write(isRelocatable, diagnostics, [Encoding.UTF8.GetBytes(source)]);
        Assert.Equal(id, Assert.Single(diagnostics.Sorted()).Id);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void DamageIsADiagnosticOrHarmless(bool isRelocatable)
    {
        var (random, whole) = (new Random(7), Write(isRelocatable, Object(First), Object(Second)));
        Assert.All([4, 30, 60, whole.Length - 9], length => Assert.Equal("ASM0009", Assert.Single(Load(whole[..length]).Diagnostics).Id));
        for (var i = 0; i < 400; i++)
        {
            // The headers and tables lie at the two ends.
            byte[] damaged = [.. whole];
            damaged[random.Pick(random.Next(4, 150), whole.Length - 1 - random.Next(700))] = (byte)random.Pick(0, 0x7F, 0xFF, random.Next(256));
            var result = Load(damaged);
            Assert.Equal(result.Image is null, result.Diagnostics.Any(found => found.Severity == AssemblySeverity.Error));
        }
    }

    private static byte[] Object(string source) => Write(isRelocatable: true, Encoding.UTF8.GetBytes(source));

    private static byte[] Write(bool isRelocatable, params byte[][] files)
    {
        var diagnostics = new DiagnosticBag();
        var bytes = Write(isRelocatable, diagnostics, files);
        Assert.Empty(diagnostics.Sorted());
        return bytes;
    }

    private static byte[] Write(bool isRelocatable, DiagnosticBag diagnostics, byte[][] files)
    {
        var machine = MachineCatalogue.Find("sparc")!;
        return new ElfFormat(machine.Elf!, isRelocatable)
            .Write(Assembler.Link(machine, Sources(files), [], new LinkOptions(null, isRelocatable), diagnostics), diagnostics);
    }

    private static IEnumerable<AssemblySource> Sources(byte[][] files) => files.Select((bytes, i) => AssemblySource.FromBytes($"file{i}", bytes));

    private static AssemblyResult Load(params byte[][] files) => Assembler.Assemble("sparc", Sources(files));

    private static void AssertRuns(params byte[][] files)
    {
        var loaded = Load(files);
        Assert.DoesNotContain(loaded.Diagnostics, found => found.Severity == AssemblySeverity.Error);
        var result = new Simulator(loaded.Image!).Run();
        Assert.Equal((Status, Greeting), (result.ExitCode, result.Output));
    }
}
