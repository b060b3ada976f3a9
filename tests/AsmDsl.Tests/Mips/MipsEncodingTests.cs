using AsmDsl.Machines;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Mips;

public sealed class MipsEncodingTests
{
    // From GNU as and ld with -EL -mips32, in this order from main at 0x400000.
    private const string Gnu = """
        02743020 add $a2,$s3,$s4           | 02962021 addu $a0,$s4,$s6          | 026A4822 sub $t1,$s3,$t2           | 023C7023 subu $t6,$s1,$gp
        025D7024 and $t6,$s2,$sp           | 0347A025 or $s4,$k0,$a3            | 03BC5026 xor $t2,$sp,$gp           | 030ED827 nor $k1,$t8,$t6
        0214302A slt $a2,$s0,$s4           | 0111502B sltu $t2,$t0,$s1          | 016F9004 sllv $s2,$t7,$t3          | 028F4806 srlv $t1,$t7,$s4
        0155B807 srav $s7,$s5,$t2          | 03D3A00A movz $s4,$fp,$s3          | 0396A00B movn $s4,$gp,$s6          | 73B1B002 mul $s6,$sp,$s1
        21FE5AB2 addi $fp,$t7,23218        | 27A59702 addiu $a1,$sp,-26878      | 2A8C9270 slti $t4,$s4,-28048       | 2C85154E sltiu $a1,$a0,5454
        30D8A0AE andi $t8,$a2,41134        | 37DDC5BB ori $sp,$fp,50619         | 3AB78AE7 xori $s7,$s5,35559        | 0019C380 sll $t8,$t9,14
        000B9B82 srl $s3,$t3,14            | 00027543 sra $t6,$v0,21            | 3C178ECF lui $s7,36559             | 7054A020 clz $s4,$v0
        72D08021 clo $s0,$s6               | 034D0018 mult $k0,$t5              | 01DB0019 multu $t6,$k1             | 73370000 madd $t9,$s7
        715B0001 maddu $t2,$k1             | 73160004 msub $t8,$s6              | 713C0005 msubu $t1,$gp             | 0180C809 jalr $t9,$t4
        03690030 tge $k1,$t1               | 039B0031 tgeu $gp,$k1              | 02DC0032 tlt $s6,$gp               | 01E60033 tltu $t7,$a2
        01B00034 teq $t5,$s0               | 00C30036 tne $a2,$v1               | 00159022 neg $s2,$s5               | 00198023 negu $s0,$t9
        03A02027 not $a0,$sp               | 037E001A div $0,$k1,$fp            | 0222001B divu $0,$s1,$v0           | 00001010 mfhi $v0
        00005012 mflo $t2                  | 01000011 mthi $t0                  | 03600013 mtlo $k1                  | 02200008 jr $s1
        0240F809 jalr $s2                  | 838297A5 lb $v0,-26715($gp)        | 8491AC18 lh $s1,-21480($a0)        | 8D874587 lw $a3,17799($t4)
        928B2855 lbu $t3,10325($s4)        | 94D342AE lhu $s3,17070($a2)        | A28742B2 sb $a3,17074($s4)         | A4757E07 sh $s5,32263($v1)
        AD8FFD7B sw $t7,-645($t4)          | 8958F2E9 lwl $t8,-3351($t2)        | 9BC2063C lwr $v0,1596($fp)         | AB1C2304 swl $gp,8964($t8)
        B8BBF8D1 swr $k1,-1839($a1)        | C0724063 ll $s2,16483($v1)         | E04CBAED sc $t4,-17683($v0)        | 0000000F sync
        0000000C syscall                   | 00000000 nop                       | 0000000D break                     | CF544B14 pref 20,19220($k0)
        001E038D break 30,14               | 01E70374 teq $t7,$a3,13            | 10A7FFB5 beq $a1,$a3,main          | 1690FFB4 bne $s4,$s0,main
        5286FFB3 beql $s4,$a2,main         | 5753FFB2 bnel $k0,$s3,main         | 1A80FFB1 blez $s4,main             | 1E20FFB0 bgtz $s1,main
        0580FFAF bltz $t4,main             | 0621FFAE bgez $s1,main             | 0670FFAD bltzal $s3,main           | 0771FFAC bgezal $k1,main
        5B00FFAB blezl $t8,main            | 5D00FFAA bgtzl $t0,main            | 07A2FFA9 bltzl $sp,main            | 0583FFA8 bgezl $t4,main
        04B2FFA7 bltzall $a1,main          | 0613FFA6 bgezall $s0,main          | 1220FFA5 beqz $s1,main             | 15C0FFA4 bnez $t6,main
        08100000 j main                    | 0C100000 jal main                  | 0411FFA1 bal main                  | 4501FFA0 bc1t main
        4500FF9F bc1f main                 | 4519FF9E bc1t $fcc6,main           | 4518FF9D bc1f $fcc6,main           | 450FFF9C bc1tl $fcc3,main
        451EFF9B bc1fl $fcc7,main          | 05C80AAB tgei $t6,2731             | 04C90AE3 tgeiu $a2,2787            | 064A4E82 tlti $s2,20098
        074BB969 tltiu $k0,-18071          | 04ACB964 teqi $a1,-18076           | 068E4849 tnei $s4,18505            | C68CE324 lwc1 $f12,-7388($s4)
        E69A0013 swc1 $f26,19($s4)         | D44C442B ldc1 $f12,17451($v0)      | F68E194B sdc1 $f14,6475($s4)       | 44113000 mfc1 $s1,$f6
        44852000 mtc1 $a1,$f4              | 4448F800 cfc1 $t0,$31              | 44D2F800 ctc1 $s2,$31              | 03C53001 movt $a2,$fp,$fcc1
        00506801 movf $t5,$v0,$fcc4        | 4616F700 add.s $f28,$f30,$f22      | 4622B780 add.d $f30,$f22,$f2       | 4604D181 sub.s $f6,$f26,$f4
        463E5081 sub.d $f2,$f10,$f30       | 460CB102 mul.s $f4,$f22,$f12       | 463A3502 mul.d $f20,$f6,$f26       | 461CC583 div.s $f22,$f24,$f28
        4622B203 div.d $f8,$f22,$f2        | 46009304 sqrt.s $f12,$f18          | 4620C284 sqrt.d $f10,$f24          | 46002185 abs.s $f6,$f4
        4620A005 abs.d $f0,$f20            | 46007106 mov.s $f4,$f14            | 46205306 mov.d $f12,$f10           | 46006387 neg.s $f14,$f12
        46207187 neg.d $f6,$f14            | 4600E0A4 cvt.w.s $f2,$f28          | 46204624 cvt.w.d $f24,$f8          | 4600820C round.w.s $f8,$f16
        4620508C round.w.d $f2,$f10        | 4600178D trunc.w.s $f30,$f2        | 4620700D trunc.w.d $f0,$f14        | 4600360E ceil.w.s $f24,$f6
        4620620E ceil.w.d $f8,$f12         | 4600478F floor.w.s $f30,$f8        | 4620828F floor.w.d $f10,$f16       | 461AB03C c.lt.s $f22,$f26
        463C203C c.lt.d $f4,$f28           | 4620F620 cvt.s.d $f24,$f30         | 460085A1 cvt.d.s $f22,$f16         | 46800120 cvt.s.w $f4,$f0
        46801621 cvt.d.w $f24,$f2          | 460C9692 movz.s $f26,$f18,$t4      | 463E7712 movz.d $f28,$f14,$fp      | 46165013 movn.s $f0,$f10,$s6
        463B5493 movn.d $f18,$f10,$k1      | 46053591 movt.s $f22,$f6,$fcc1     | 4629F211 movt.d $f8,$f30,$fcc2     | 46148611 movf.s $f24,$f16,$fcc5
        46347111 movf.d $f4,$f14,$fcc5     | 46120730 c.f.s $fcc7,$f0,$f18      | 46227430 c.f.d $fcc4,$f14,$f2      | 46147731 c.un.s $fcc7,$f14,$f20
        4632A431 c.un.d $fcc4,$f20,$f18    | 461A6232 c.eq.s $fcc2,$f12,$f26    | 4636A132 c.eq.d $fcc1,$f20,$f22    | 461C8633 c.ueq.s $fcc6,$f16,$f28
        46328233 c.ueq.d $fcc2,$f16,$f18   | 46066434 c.olt.s $fcc4,$f12,$f6    | 46363634 c.olt.d $fcc6,$f6,$f22    | 461EB535 c.ult.s $fcc5,$f22,$f30
        462EC435 c.ult.d $fcc4,$f24,$f14   | 46041136 c.ole.s $fcc1,$f2,$f4     | 46347136 c.ole.d $fcc1,$f14,$f20   | 46005437 c.ule.s $fcc4,$f10,$f0
        46227337 c.ule.d $fcc3,$f14,$f2    | 460EC738 c.sf.s $fcc7,$f24,$f14    | 46246338 c.sf.d $fcc3,$f12,$f4     | 460AD339 c.ngle.s $fcc3,$f26,$f10
        4638D339 c.ngle.d $fcc3,$f26,$f24  | 461E263A c.seq.s $fcc6,$f4,$f30    | 4620E23A c.seq.d $fcc2,$f28,$f0    | 4610043B c.ngl.s $fcc4,$f0,$f16
        463C573B c.ngl.d $fcc7,$f10,$f28   | 460E433C c.lt.s $fcc3,$f8,$f14     | 4636433C c.lt.d $fcc3,$f8,$f22     | 461CC73D c.nge.s $fcc7,$f24,$f28
        4630C73D c.nge.d $fcc7,$f24,$f16   | 4604F13E c.le.s $fcc1,$f30,$f4     | 462E863E c.le.d $fcc6,$f16,$f14    | 460A863F c.ngt.s $fcc6,$f16,$f10
        463A813F c.ngt.d $fcc1,$f16,$f26
        """;

    // From LLVM's assembler. It lacks cfc0 and ctc0, which are cfc1 and ctc1 with another coprocessor's number.
    private const string Coprocessor0 = """
        401A6800 mfc0 $k0,$13              | 408B6000 mtc0 $t3,$12              | 42000018 eret                      | 42000001 tlbr
        42000002 tlbwi                     | 42000006 tlbwr                     | 42000008 tlbp                      | 40511800 cfc0 $s1,$3
        40C6A800 ctc0 $a2,$21
        """;

    private static readonly (uint Word, string Text)[] Table =
        [.. $"{Gnu}|{Coprocessor0}".Split(['|', '\n'], StringSplitOptions.TrimEntries).Select(entry => (Convert.ToUInt32(entry[..8], 16), entry[9..]))];

    [Theory]
    [InlineData("mips")]
    [InlineData("mips-delayed")]
    public void EveryInstructionHasTheBitsThatGnuGivesIt(string machine)
    {
        var cells = Assembled.From(machine, "main:\n" + string.Join('\n', Table.Select(entry => entry.Text))).Image.Segments[0].Cells;

        Assert.Equal(Table, Table.Select((entry, i) => ((uint)cells.Read(4 * i, 4), entry.Text)));
        Assert.Empty(MachineCatalogue.Find(machine)!.Instructions.Executable.Select(form =>
            form.Mnemonic).Except(Table.Select(entry => entry.Text.Split(' ')[0])));
    }

    // What SPIM 8.0 puts in memory for each, with v at 0x10010004 and w at 0x10018008.
    [Theory]
    [InlineData("li $8,40000", "ori $8,$0,40000")]
    [InlineData("li $8,-5", "lui $1,0xffff; ori $8,$1,0xfffb")]
    [InlineData("li $8,0x10000", "lui $8,1")]
    [InlineData("add $8,$9,0xffffffff", "addi $8,$9,-1")]
    [InlineData("add $8,$9,40000", "ori $1,$0,40000; add $8,$9,$1")]
    [InlineData("and $8,$9,-5", "lui $1,0xffff; ori $1,$1,0xfffb; and $8,$9,$1")]
    [InlineData("subu $8,5", "addiu $8,$8,-5")]
    [InlineData("sub $8,$9,-32768", "ori $1,$0,0x8000; add $8,$9,$1")]
    [InlineData("nor $8,$9,0", "nor $8,$9,$0")]
    [InlineData("move $8,$9", "addu $8,$0,$9")]
    [InlineData("rem $8,$9,40000", "ori $1,$0,40000; div $9,$1; mfhi $8")]
    [InlineData("abs $8,$9", "addu $8,$0,$9; bgez $9,L; sub $8,$0,$9")]
    [InlineData("rol $8,$9,$10", "subu $1,$0,$10; srlv $1,$9,$1; sllv $8,$9,$10; or $8,$8,$1")]
    [InlineData("ror $8,$9,3", "sll $1,$9,29; srl $8,$9,3; or $8,$8,$1")]
    [InlineData("seq $8,$9,0", "beq $0,$9,x; ori $8,$0,0; beq $0,$0,L; x: ori $8,$0,1")]
    [InlineData("sleu $8,$9,$10", "bne $10,$9,x; ori $8,$0,1; beq $0,$0,L; x: sltu $8,$9,$10")]
    [InlineData("b L", "bgez $0,L")]
    [InlineData("bne $8,5,L", "ori $1,$0,5; bne $1,$8,L")]
    [InlineData("ble $8,$9,L", "slt $1,$9,$8; beq $1,$0,L")]
    [InlineData("bgt $8,32767,L", "ori $1,$0,0x8000; slt $1,$8,$1; beq $1,$0,L")]
    [InlineData("bgtu $8,5,L", "ori $1,$0,5; beq $1,$8,L; sltu $1,$8,$1; beq $1,$0,L")]
    [InlineData("la $8,4($9)", "addi $8,$9,4")]
    [InlineData("la $8,w($9)", "lui $1,0x1001; ori $1,$1,0x8008; add $8,$9,$1")]
    [InlineData("lw $8,w", "lui $1,0x1002; lw $8,-32760($1)")]
    [InlineData("lw $8,v+4($9)", "lui $1,0x1001; addu $1,$1,$9; lw $8,8($1)")]
    [InlineData("sd $8,4($9)", "sw $8,4($9); sw $9,8($9)")]
    [InlineData("ulw $8,v", "lui $1,0x1001; lwl $8,7($1); lui $1,0x1001; lwr $8,4($1)")]
    [InlineData("ulh $8,4($9)", "lb $8,5($9); lbu $1,4($9); sll $8,$8,8; or $8,$8,$1")]
    [InlineData("l.d $f2,v", "lui $1,0x1001; ldc1 $f2,4($1)")]
    [InlineData("li.d $f2,1.5", "ori $1,$0,0; mtc1 $1,$f2; lui $1,0x3ff8; mtc1 $1,$f3")]
    [InlineData("mtc1 $8,$2", "mtc1 $8,$f2")]
    public void PseudoInstructionsExpandAsInSpim(string pseudo, string real)
    {
        Assert.Equal(Code(real), Code(pseudo));

        static string Code(string text) => Assembled.From("mips", $".data\n.word 1\nv: .word 2\n.space 0x8000\nw: .word 3\n.text\n{text}\nL: nop").Hex();
    }
}
