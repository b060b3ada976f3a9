using AsmDsl.M68000;
using AsmDsl.Tests.Support;
using static AsmDsl.M68000.M68000AddressRegister;
using static AsmDsl.M68000.M68000DataRegister;
using static AsmDsl.M68000.M68000Operand;

namespace AsmDsl.Tests.M68000;

public class M68000BuilderTests
{
    [Fact]
    public void EveryModeGivesTheBytesThatItsTextDoes()
    {
        var built = new M68000Builder().Org(0x1000).Label(out var top).Forward(out var table)
            .MoveW(D0, A1).MoveB(At(A0), PostIncrement(A1)).MoveL(PreDecrement(Sp), At(-8, A6)).MoveW(At(2, A0, D1.L), At(A0, A2))
            .MoveL(5, D0).MoveB('x', table + 1).MoveL(Immediate(table), A0).AddW(top, D1).TstB(Absolute(0x20)).ClrW(AbsoluteLong(0x20))
            .Lea(PcRelative(table), A0).MoveB(PcRelative(table, D0.W), D1).Jsr("table")
            .MovemL("D2-D4/A6", PreDecrement(Sp)).MovemL(PostIncrement(Sp), "D2").AddxL(PreDecrement(A0), PreDecrement(A1)).Exg(A0, D1)
            .LslW(3, D0).LslW(D1, D0).LslW(At(A0)).Btst(1, D0).Btst(D1, D0).MoveToSr(0x2700).AndiToCcr(1).Dbra(D0, top).Bne(top).BraS(table).Rts()
            .Label(table).DcB("ok").DcB(0).DcW(1, top).DsL(1).Build();
        var text = Assembled.From("m68000", """
             org $1000
            top move.w d0,a1| move.b (a0),(a1)+| move.l -(sp),-8(a6)| move.w 2(a0,d1.l),(a0,a2)
             move.l #5,d0| move.b #'x',table+1| move.l #table,a0| add.w top,d1| tst.b $20| clr.w $20.l
             lea table(pc),a0| move.b table(pc,d0.w),d1| jsr table
             movem.l d2-d4/a6,-(sp)| movem.l (sp)+,d2| addx.l -(a0),-(a1)| exg a0,d1
             lsl.w #3,d0| lsl.w d1,d0| lsl.w (a0)| btst #1,d0| btst d1,d0| move #$2700,sr| andi #1,ccr| dbra d0,top| bne top| bra.s table| rts
            table dc.b 'ok',0| dc.w 1,top| ds.l 1
            """.Replace('|', '\n'));
        Assert.Equal(new ProgramImage(text.Image).Segments[0].GetUnits(), built.Segments[0].GetUnits());
    }

    [Fact]
    public void AModeThatIsNotAllowedIsReported() =>
        Assert.Equal(["ASM1004", "ASM1004"], new M68000Builder().AddW(At(A0), At(A1)).MovemL("D9", At(A0)).Rts().Check().Select(found => found.Id));

    [Fact]
    public void RoutinesTakeTheirArgumentsFromTheStack()
    {
        var machine = new Simulator(new M68000Builder()
            .Label("minus").MoveL(At(4, Sp), D0).SubL(At(8, Sp), D0).Rts()
            .Label("wide").MovemL(At(8, Sp), "D0-D1").Rts()
            .Label("second").MoveL(At(4, Sp), A0).MoveB(At(1, A0), D0).Rts().Build());
        Assert.Equal(-3, machine.Call<int>("minus", (short)-1, 2));
        Assert.Equal(16 + 18 + 16, machine.Cycles);
        Assert.Equal(0x1_0000_0002, machine.Call<long>("wide", 7, 0x1_0000_0002));
        Assert.Equal((byte)'i', machine.Call<byte>("second", "hi"));
    }
}
