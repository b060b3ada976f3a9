using AsmDsl.Tests.Cli;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Arm;

/// <summary>armasm and VisUAL. Neither was run, so the expected values are worked out from their rules.</summary>
public class KeilTests
{
    [Theory]
    [InlineData(" DCD &1F, 2_101, 0b11, 010, 'A', 1 :SHL: 4 :OR: 1", "0000001F 00000005 00000003 0000000A 00000041 00000011")]
    [InlineData(" DCB \"a;\", 1\n DCW 2\n DCB 3\nx DCD x", "00013B61 00030002 00000008")]
    [InlineData(" DCB 1\n DCWU 2\n DCB 3\n DCQ -2\n DCFS 1.5\n DCFD 1", "03000201 FFFFFFFE FFFFFFFF 3FC00000 00000000 3FF00000")]
    [InlineData(" FILL 2, 7\n SPACE 2\n FILL 4, 0x1234, 2\n DCB 1\n ALIGN 16\n DCD 5", "00000707 12341234 00000001 00000000 00000005")]
    [InlineData(" DCD 7 % 4\nx % 4\n DCD x", "00000003 00000000 00000004")]
    [InlineData(" DCB 1\nnext MOV R0, #next", "00000001 E3A00004")]
    [InlineData("n EQU 3\nsum RN 4\nto RN r5\n ADD to, sum, #n", "E2845003")]
    [InlineData(" B end\nadd\nend\n B add\n END\n junk", "EAFFFFFF EAFFFFFE")]
    [InlineData(" LDR R0, =0x12345\n B .\n LTORG\n LDR R0, =0x12345", "E51F0000 EAFFFFFE 00012345 E51F0004 00012345")]
    [InlineData(" MACRO\n$at put $r, $v=9\n$at MOV $r, #$v.0\n MEND\n put R1, |\nx put R2, 1\n DCD x", "E3A0105A E3A0200A 00000004")]
    [InlineData("* note\n DCB \"$$\"\"\", 0, 0\n CMP R0, #\"\\0\"\n DCD d\n AREA d, DATA\n DCB 1", "00002224 E3500000 00000200")]
    public void AnAreaHoldsItsWords(string source, string words) =>
        Assert.Equal(words, ArmTools.Words(Assembled.From("arm-keil", " AREA |.text|, CODE, READONLY, ALIGN=2\n" + source)));

    [Theory]
    [InlineData(" AREA a, CODE\n MOV R0, #1\n ENTRY\n ADD R0, R0, #2\n END", 2)]
    [InlineData(" AREA a, CODE\n LDR R0, =0x12345\n AREA d, DATA\n DCD 1\n END", 0x12345)]
    [InlineData(" AREA a, CODE\n LDR R0, n\n SWI &11\n MOV R0, #0\n AREA d, DATA\nn DCD 6\n END", 6)]
    [InlineData(" AREA a, CODE\n MOV R0, #0x18\n SVC #0x123456\n MOV R0, #0\n END", 0x18)]
    [InlineData(" AREA a, CODE\nmain PROC\n PUSH {LR}\n MOV R0, #5\n POP {PC}\n ENDP\n END", 5)]
    [InlineData("a DCB 1\nb DCD 7\nstart\n MOV R0, #b\n END", 0x204)]
    [InlineData("MOV R0, #4\nCMP R0, #4\nBEQ on\nEND\non ADR R1, n\nLDR R0, [R1]\nEND\nMOV R0, #0\nn\n DCD 9", 9)]
    [InlineData("room FILL 8\nn DCD 3\n LDR R1, =room\n LDR R0, [R1, #8]\n STMFD SP!, {R0}\n LDR R0, [SP]", 3)]
    public void AProgramLeavesItsResult(string source, uint r0)
    {
        foreach (var tier in Running.Tiers)
        {
            var machine = Running.Load("arm-keil", source, new RunOptions { Tiering = tier });
            machine.Run();
            Assert.Equal(r0, machine.Processor.Peek(machine.Processor.Machine.Registers.All[0]));
        }
    }

    [Fact]
    public void AnEndlessLoopIsNoMistake() => Assert.Empty(Assembled.From("arm-keil", "again ADD R0, R0, #4\n B again").Findings);

    [Fact]
    public void FilesShareWhatTheyExport()
    {
        const string Work = " AREA w, CODE\n EXPORT work\nwork MOV R0, #8\n BX LR\n END";
        const string Start = " AREA s, CODE\n IMPORT work\n ENTRY\n BL work\nstop B stop\n END";
        var machine = Assembled.From("arm-keil", Work, Start).Load();

        machine.Run();

        Assert.Equal(4, machine.Steps);
    }

    [Theory]
    [InlineData(" AREA a, CODE, READONY", "'READONY' is no attribute")]
    [InlineData(" THUMB\n CBZ R0, x", "Thumb")]
    [InlineData(" .word 1", "GNU as")]
    [InlineData(" IF 1", "conditional assembly")]
    [InlineData(" FILL 3, 1, 2", "a multiple of 2")]
    [InlineData(" RN 4", "needs a name")]
    [InlineData(" MACRO\n MEND", "the line after MACRO")]
    public void AMistakeGetsOneMessage(string source, string words) =>
        Assert.Contains(words, Assert.Single(Assembled.From("arm-keil", source).Diagnostics).Message);

    [Theory]
    [InlineData(true, "", "add --state")]
    [InlineData(false, "", null)]
    [InlineData(true, "--state ", "  0x40000000  7 (0x00000007)\n")]
    public void ATerminalIsToldHowToSeeTheResult(bool isTerminal, string option, string? words)
    {
        using var shell = new Shell { IsTerminal = isTerminal }.With("a.s", " MOV R0, #7\n MOV R1, #0x40000000\n STR R0, [R1]\n END");

        var (status, output, error) = shell.Run($"run -m arm-keil {option}~/a.s");

        Assert.Equal((0, string.Empty), (status, output));
        Assert.True(words is null ? error.Length == 0 : error.Contains(words, StringComparison.Ordinal), error);
    }
}
