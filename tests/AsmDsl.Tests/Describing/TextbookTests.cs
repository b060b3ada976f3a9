using AsmDsl.Disassembling;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Describing;

/// <summary>Machines of kinds that courses use. The encodings are worked out from those machines' own manuals.</summary>
public class TextbookTests
{
    [Theory]
    [InlineData("little-man", "LDA 99\nADD 7\nBRP 0\nOUT\nHLT", "0257 006B 0320 0386 0000")]
    [InlineData("pdp8", "*400\nTAD 20\nTAD I 577\nCLA CLL IAC\nCIA\n-1", "0210 03FF 0EC1 0E21 0FFF")]
    [InlineData("mos", " LDA #1\n LDA $12\n LDA $1234\n STA $12,Y\n STA ($12),Y", "A9 01 A5 12 AD 34 12 99 12 00 91 12")]
    [InlineData("mos", "top: JMP ($1234)\n JMP $1234\n BNE top\n BCS top", "6C 34 12 4C 34 12 D0 F8 B0 F6")]
    [InlineData("riscv", "top: sw a0, -4(sp)\nbne a0, zero, top\njal ra, top", "232EA1FE E31E05FE EFF09FFF")]
    [InlineData("riscv", "li a0, -1\nli a0, 0x12345FFF\nret", "1305F0FF 37653412 1305F5FF 67800000")]
    [InlineData("eleven", "top: mov #5, 2(r1)\nmov top, r0\nsob r2, top", "F115 0500 0200 C01D F6FF 867E")]
    [InlineData("harvard-stack", "push -2\nmul\nprint", "10 FE 68 FF")]
    public void InstructionsHaveTheirMachinesBits(string machine, string source, string expected) =>
        Assert.Equal(expected, Described.Example(machine).Assemble(source).Hex());

    [Theory]
    [InlineData("little-man", "6", """
        next LDA sum
        item ADD list
             STA sum
             LDA item
             ADD one
             STA item
             SUB last
             BRZ done
             BRA next
        done LDA sum
             OUT
             HLT
        last ADD sum
        one  DAT 1
        list DAT 1
             DAT 2
             DAT 3
        sum  DAT 0
        """)]
    [InlineData("pdp8", "4094", """
                CLA CLL
                TAD FIRST
                DCA 10
        AGAIN,  JMS ADDONE
                ISZ COUNT
                JMP AGAIN
                TYPE
                HLT
        ADDONE, 0
                TAD I 10
                JMP I ADDONE
        COUNT,  -3
        FIRST,  LIST-1
        LIST,   1
                2
                -5
        """)]
    [InlineData("mos", "44113", """
                .org $600
                LDA #<list
                STA $10
                LDA #>list
                STA $11
                JSR sum
                OUT
                PHP
                PLA
                OUT
                BRK
        sum:    LDY #1
                LDA #0
        more:   CLC
                ADC ($10),Y
                DEY
                BPL more
                LDY #1
                RTS
        list:   .byte 150, 150
        """)]
    [InlineData("riscv", "-2", """
                li t0, 0x10000
                li t1, -128
                sw t1, 4(t0)
                jal ra, shift
                j out
        shift:  lb a0, 4(t0)
                li t2, 6
                sra a0, a0, t2
                ret
        out:    ecall
                ebreak
        """)]
    [InlineData("eleven", "51320", """
                mov #text, r1
                movb (r1)+, r0
                movb (r1)+, copy
                movb r0, copy+1
                out copy
                mov #over, pc
                halt
        over:   mov pc, copy+2
                mov copy+2, r3
                out #2
                out r2
                halt
        text:   .byte 2, 1
        copy:   .word 0, 0
        """)]
    [InlineData("harvard-stack", "-33333", ".data\n.word 0\nbig: .word 100000\n.text\nload big\npush -3\ndiv\nprint\nhalt")]
    public void ProgramsRunAndDisassemble(string machine, string output, string source)
    {
        var program = Described.Example(machine).Assemble(source);

        Assert.Empty(program.Findings);
        Assert.Equal(output, program.Run().Output);
        var instructions = Disassembly.Of(program.Program).Stretches.Where(stretch => stretch.Instruction is not null).ToList();
        Assert.NotEmpty(instructions);
        Assert.DoesNotContain(instructions, stretch => stretch.Fidelity == Fidelity.Data);
    }

    [Theory]
    [InlineData("little-man", "LDA 100", "ASM1001 1:5")]
    [InlineData("little-man", ".org 99\nOUT\nHLT", "ASM0008 3:1")]
    [InlineData("pdp8", "JMP 400", "ASM1002 1:5")]
    [InlineData("mos", " BNE far\n .res 128\nfar: BRK", "ASM1003 1:6")]
    [InlineData("mos", " STA #1\n BRK", "ASM1004 1:6")]
    [InlineData("riscv", "j 3", "ASM1005 1:3")]
    [InlineData("riscv", "li a0, 0x100000000\nebreak", "ASM1001 1:8")]
    [InlineData("eleven", "sob r0, on\nhalt\non: halt", "ASM1003 1:9")]
    public void ProgramsGetTheUsualErrors(string machine, string source, string expected) =>
        Assert.Equal([expected], Described.Example(machine).Assemble(source).Findings);

    [Theory]
    [InlineData("harvard-stack", "push 1\npush 0\ndiv\nhalt", FaultKind.DivideByZero, "division by zero")]
    [InlineData("harvard-stack", "mul\nhalt", FaultKind.IllegalInstruction, "the stack is empty")]
    [InlineData("harvard-stack", "load 64\nhalt", FaultKind.InvalidAddress, "there is no address 64 in ram, which has 0 to 63")]
    [InlineData("little-man", "BRA x\nx DAT 1000", FaultKind.IllegalInstruction, "1000 is not an instruction")]
    [InlineData("eleven", "out 1\nhalt", FaultKind.MisalignedAccess, "")]
    public void ProgramsFault(string machine, string source, FaultKind kind, string message)
    {
        var fault = Assert.Throws<MachineFaultException>(() => Described.Example(machine).Assemble(source).Run());

        Assert.Equal(kind, fault.Kind);
        Assert.Contains(message, fault.Message);
    }

    [Theory]
    [InlineData("little-man", ".org 12\nADD 42", "12  142")]
    [InlineData("pdp8", "HLT", "080  F02")]
    public void AListingShowsCellsInTheMachinesOwnDigits(string machine, string source, string row)
    {
        var program = Described.Example(machine).Assemble(source).Program;

        Assert.Contains(row + " (", program.Machine.Listing.Write(program));
        Assert.Contains(row, Disassembly.Of(program).Text);
    }

    [Fact]
    public void AScrambledCellHasNoMoreBitsThanAnyOther()
    {
        var simulator = Described.Example("pdp8").Assemble("HLT").Load(new RunOptions { Scramble = true });

        var memory = simulator.Processor.Memory(simulator.Processor.Machine.DataSpace);

        Assert.InRange(Enumerable.Range(1000, 100).Max(address => memory.Peek((ulong)address)), 2048UL, 4095UL);
    }

    [Theory]
    [InlineData("mov pc, seen\nout seen\nhalt\nseen: .word 0", "2")]
    [InlineData("mov #seen, r0\nmov r0, (r0)+\nout seen\nhalt\nseen: .word 0", "12")]
    public void ASourceIsReadBeforeTheDestinationsModeRuns(string source, string output) =>
        Assert.Equal(output, Described.Example("eleven").Assemble(source).Run().Output);
}
