using AsmDsl.PowerPc;
using AsmDsl.Tests.Cli;
using AsmDsl.Tests.Support;
using static AsmDsl.PowerPc.PowerPcConditionBit;
using static AsmDsl.PowerPc.PowerPcConditionField;
using static AsmDsl.PowerPc.PowerPcFunctions;
using static AsmDsl.PowerPc.PowerPcRegister;
using static AsmDsl.Tests.PowerPc.PowerPcTools;

namespace AsmDsl.Tests.PowerPc;

/// <summary>What surrounds a program: its start, calls from C#, checked runs, and the tools.</summary>
public class PowerPcSystemTests
{
    private const string Board = """
                .org 0x100
        table:  .long 6, 7
                .org 0x1000
                lwz r1, table(0); lwz r2, table+4(0); mullw r1, r1, r2; stw r1, -4(0); stw r1, 0x2001(0)
        here:   b here
        """;

    [Fact]
    public void ABoardProgramStartsAtItsFirstInstructionAndMayWriteAnywhere()
    {
        var image = Assembler.Assemble(Id, Board).GetImageOrThrow();
        var machine = new PowerPcSimulator(image);

        var result = machine.Run();

        Assert.Equal((0x1000L, 0, 6L, 42U), (image.Entry, result.ExitCode, result.Steps, machine.Registers.R1));
        Assert.Equal((42, 42), (machine.Memory.Read<int>(0xFFFFFFFC), machine.Memory.Read<int>(0x2001)));
    }

    [Fact]
    public void ABoardProgramDisassemblesToItself()
    {
        var disassembly = Disassembling.Disassembly.Of(Assembled.From(Id, Board).Program);

        Assert.True(disassembly.IsExact, disassembly.Text);
        Assert.Equal(0x1000UL, Assembled.From(Id, disassembly.Text).Image.Entry);
    }

    [Theory]
    [InlineData("slwi 3, 4, 2", "slwi r3, r4, 2")]
    [InlineData("lwzx 3, 0, 4", "lwzx r3, 0, r4")]
    [InlineData("bc 4, 30, .+64", "bne cr7, .+64")]
    [InlineData("bc 13, 0, .-64", "blt- .-64")]
    [InlineData("cror 6, 0, 30", "cror 4*cr1+eq, lt, 4*cr7+eq")]
    [InlineData("cmpi 0, 0, 3, -1", "cmpwi r3, -1")]
    [InlineData("mfspr 0, 8", "mflr r0")]
    public void DisassemblyUsesTheExtendedMnemonics(string source, string expected)
    {
        var text = Disassembling.Disassembly.Of(Assembled.From(Id, "_start: " + source).Program).Text;

        Assert.Contains(expected, string.Join(' ', text.Split(' ', StringSplitOptions.RemoveEmptyEntries)), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData]
    [InlineData("a")]
    [InlineData("seven77", "b")]
    [InlineData("a", "b", "c")]
    public void StartFindsArgcAtAnAlignedStack(params string[] arguments)
    {
        const string Source = "_start: lwz 3, 0(1); rlwimi 3, 1, 4, 24, 27; li 0, 1; sc";

        Assert.Equal(1 + arguments.Length, Running.Run(Id, Source, options: new RunOptions { Arguments = arguments }).ExitCode);
    }

    [Fact]
    public void TypedCallsFollowTheAbi()
    {
        var machine = Running.Load(Id, """
            wide:   addc 4, 6, 3; addze 3, 5; blr
            real:   fmadds 1, 1, 2, 2; blr
            ninth:  lwz 3, 8(1); blr
            """);

        Assert.Equal(0x2_0000_0001, machine.Call<long>("wide", 2, 0x1_FFFF_FFFFL));
        Assert.Equal(10f, machine.Call<float>("real", 1.5f, 4f));
        Assert.Equal(9, machine.Call<int>("ninth", 1, 2, 3, 4, 5, 6, 7, 8, 9));
    }

    [Theory]
    [InlineData("f: li 31, 1; blr", FaultKind.RegisterNotRestored)]
    [InlineData("f: fdiv 14, 1, 1; blr", FaultKind.RegisterNotRestored)]
    [InlineData("f: cmpwi 3, 3, 0; blr", FaultKind.RegisterNotRestored)]
    [InlineData("f: cmpwi 3, 0; beqlr 7; blr", FaultKind.UnsetValue)]
    [InlineData("f: bdnz f; blr", FaultKind.UnsetValue)]
    [InlineData("f: lwz 3, -8(1); cmpwi 3, 0; beqlr; blr", FaultKind.UnsetValue)]
    [InlineData("f: lis 4, f@ha; stw 3, f@l(4); blr", FaultKind.WriteToCode)]
    public void ACheckedRunFinds(string source, FaultKind kind)
    {
        var machine = Running.Load(Id, source, new RunOptions { Checked = true });

        Assert.Equal(kind, Assert.Throws<MachineFaultException>(() => machine.Call<int>("f", 5, 2.0)).Kind);
    }

    [Fact]
    public void CoverageCountsBothWaysOfAConditionalReturn()
    {
        var coverage = new CodeCoverage();
        var machine = Running.Load(Id, "f: cmpwi 3, 0\n bgelr\n neg 3, 3\n blr\n", new RunOptions { Coverage = coverage });

        machine.Call<int>("f", 4);

        Assert.Equal([1, 1, 0, 0], coverage.Lines.Select(line => line.Hits));
        Assert.Equal(new BranchCoverage(Taken: 1, NotTaken: 0), Assert.Single(coverage.Lines.SelectMany(line => line.Branches)));
    }

    [Fact]
    public void TheBuilderWritesHalvesAddressesAndConditions()
    {
        var built = new PowerPcBuilder()
            .Label("main").Lis(R4, Ha("x")).Lwz(R3, R4 + Lo("x")).Stwu(Sp, Sp - 16).Lbz(R5, R4).Lwz(R5, 0x100)
            .Lis(R6, Hi(0x12348765)).Addi(R6, R6, Lo(0x12348765)).AddDot(R3, R3, R5).Cmpwi(Cr7, R3, 0).Bnelr(Cr7).Crset(Cr1Eq)
            .Label("x").Long(1);
        const string Text = """
            main: lis 4, x@ha; lwz 3, x@l(4); stwu 1, -16(1); lbz 5, 0(4); lwz 5, 0x100(0)
            lis 6, 0x1234; addi 6, 6, -0x789b; add. 3, 3, 5; cmpwi 7, 3, 0; bnelr 7; creqv 6, 6, 6
            x: .long 1
            """;

        Assert.Equal(PowerPcTools.Text(Text), built.Build().Segments[0].GetUnits().Select(unit => (byte)unit));
    }

    [Theory]
    [InlineData(".global _start\n_start: li 0,1\n li 3,0\n sc\n")]
    [InlineData(".global main\nmain: li %r3, 0\n blr\n")]
    [InlineData(" .org 0x1000\n li r1, 0x2000 # pointer\n lwz r2, 0(r1)\n add r2, r2, r2\nhere: b here\n")]
    public void TheTextChoosesTheId(string source)
    {
        using var shell = new Shell().With("a.s", source);

        Assert.StartsWith("asmdsl: chose powerpc from the text", shell.Run("run ~/a.s").Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("main: a|dd. 3, 4, 5\n", "7C642A15")]
    [InlineData("main: b|ne+ 7, main\n", "Branches if not equal")]
    [InlineData("main: li 0, 4\n s|c\n", "write(file, buffer, length)")]
    [InlineData("main: mr r3|1, r3\n", "preserved across calls")]
    [InlineData("main: mr %r|0, %r3\n", "it means zero")]
    [InlineData("main: cmpwi c|r2, r3, 0\n", "preserved across calls")]
    public void HoverSays(string marked, string expected)
    {
        using var editor = new Editing.Language.TestEditor(Id);
        editor.Open("a.asm", marked.Replace("|", string.Empty));

        Assert.Contains(expected, editor.Hover("a.asm", marked), StringComparison.Ordinal);
    }
}
