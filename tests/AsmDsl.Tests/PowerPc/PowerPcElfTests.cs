using System.Text;
using AsmDsl.Tests.Support;
using static AsmDsl.Tests.PowerPc.PowerPcTools;

namespace AsmDsl.Tests.PowerPc;

public class PowerPcElfTests
{
    private const string Greeting = "hello\n";
    private const int Status = 45;

    // Between them the two files need every kind of relocation that source can ask for, but the absolute branches.
    private const string First = """
                .global main, back
        main:   mflr 31; lis 4, table@ha; lwz 4, table@l(4); li 5, length; li 3, 1; bl say
                bcl 20, 31, 1f
        1:      mflr 30; addis 30, 30, table-1b@ha; addi 30, 30, table-1b@l
                cmpwi 3, length; beq away
        back:   lis 4, shared@h; ori 4, 4, shared@l; lwz 3, 0(4)
                lwz 4, 4(30); add 4, 4, 30; lbz 4, 3(4); subi 4, 4, 'a'; add 3, 3, 4
                mtlr 31; blr
                .comm shared, 4, 4
                .data
                .space 0x8000
        table:  .long text + 2, text - table
        """;

    private const string Second = """
                .global say, text, length, away
                .comm shared, 4, 4
        say:    li 0, 4; sc; blr
        away:   lis 4, shared@ha; li 5, 41; stw 5, shared@l(4); cmpwi 5, 0; bne+ back; trap
                .section .rodata
        text:   .ascii "--hello\n"
        length = 6
        """;

    [Fact]
    public void ObjectsAndExecutablesLoadAgain()
    {
        AssertRuns(Encoding.UTF8.GetBytes(First), Encoding.UTF8.GetBytes(Second));
        AssertRuns(Object(First), Object(Second));
        AssertRuns(Load(Object(First), Object(Second)).GetLoadModule());
    }

    [OracleFact(As, Ld, Qemu)]
    public void GnuToolsAndQemuAcceptTheFilesAndTheirsLoad()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("1.o"), Object(First));
        File.WriteAllBytes(workspace.PathOf("2.o"), Object(Second));
        GnuAssemble(workspace, ".global _start\n_start: bl main; li 0, 1; sc");
        GnuLink(workspace, "a.o", "1.o", "2.o");
        AssertRunsInQemu();
        AssertRuns(File.ReadAllBytes(workspace.PathOf("a.out")));

        // Writing over the linker's output keeps its permission to run.
        File.WriteAllBytes(workspace.PathOf("a.out"), Load(Object(First), Object(Second)).GetLoadModule());
        AssertRunsInQemu();

        AssertRuns(GnuObject(First), GnuObject(Second));

        byte[] GnuObject(string source)
        {
            GnuAssemble(workspace, source);
            return File.ReadAllBytes(workspace.PathOf("a.o"));
        }

        void AssertRunsInQemu()
        {
            var (status, output, errors) = workspace.Run(Qemu, ["a.out"]);
            Assert.Equal((Status, Greeting, string.Empty), (status, Encoding.UTF8.GetString(output), errors));
        }
    }

    [OracleFact(Ld, Objcopy)]
    public void GnuLdFillsAbsoluteAndHintedBranches()
    {
        using var workspace = new Workspace();
        File.WriteAllBytes(workspace.PathOf("1.o"), Object(".global _start\n_start: bla low; beqa low; beq+ near; beq- near"));
        GnuLink(workspace, "--defsym=low=0x100", "--defsym=near=0x10000100", "1.o");
        workspace.Check(Objcopy, "-O", "binary", "-j", ".text", "a.out", "a.bin");

        Assert.Equal("480001034182010241A200F8418200F4", Convert.ToHexString(File.ReadAllBytes(workspace.PathOf("a.bin"))));
    }

    private static byte[] Object(string source) => Assembler.AssembleObject(Id, AssemblySource.FromText("part.s", source));

    private static AssemblyResult Load(params byte[][] files) =>
        Assembler.Assemble(Id, [.. files.Select((bytes, i) => AssemblySource.FromBytes($"{i}", bytes))]);

    private static void AssertRuns(params byte[][] files)
    {
        var result = new Simulator(Load(files).GetImageOrThrow()).Run();
        Assert.Equal((Status, Greeting), (result.ExitCode, result.Output));
    }
}
