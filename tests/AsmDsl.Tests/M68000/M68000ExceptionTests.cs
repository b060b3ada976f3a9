using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.M68000;

/// <summary>What the vectors leave out. Frames and times are those of Motorola's manual; | stands for a line break.</summary>
public class M68000ExceptionTests
{
    [Theory]
    [InlineData(" illegal", 4, 0, 34)]
    [InlineData(" dc.w $4AFB", 4, 0, 34)]
    [InlineData(" dc.w $A123", 10, 0, 34)]
    [InlineData(" dc.w $F123", 11, 0, 34)]
    [InlineData(" divu #0,d0", 5, 4, 42)]
    [InlineData(" divs d1,d0", 5, 2, 38)]
    [InlineData(" trapv", 7, 2, 34)]
    [InlineData(" trap #3", 35, 2, 34)]
    [InlineData(" trap #15", 47, 2, 34)]
    [InlineData(" reset", 8, 0, 34)]
    [InlineData(" stop #$2700", 8, 0, 34)]
    public void AnExceptionFromUserCodeStacksItsStateOnTheSupervisorsStack(string instruction, int vector, int resumesAfter, int cycles) =>
        InBothTiers($" org {vector * 4}| dc.l handler| org $1000|start move #$0302,sr|here{instruction}|handler simhalt", machine =>
        {
            Assert.Equal(16 + cycles, machine.Run().Cycles);
            Assert.Equal((0xFFFFF6, 0xFF0000, 0x2302), (machine.GetRegister<int>("sp"), machine.GetRegister<int>("usp"), machine.GetRegister<int>("sr")));
            Assert.Equal((0x0302, 0x1004 + resumesAfter), (machine.Memory.Read<short>(0xFFFFF6), machine.Memory.Read<int>(0xFFFFF8)));
        });

    [Theory]
    [InlineData(" move.w (a0),d0", 0x3010, 0x15)]
    [InlineData(" move.l d0,(a0)", 0x2080, 0x05)]
    [InlineData(" jmp (a0)", 0x4ED0, 0x16)]
    public void AnAddressErrorStacksWhatTheAccessWas(string instruction, int opcode, int access) =>
        InBothTiers($" org $1000|start move.l #handler,12| lea $2001,a0|{instruction}|handler simhalt", machine =>
        {
            machine.Run();
            var frame = machine.GetRegister<int>("sp");
            Assert.Equal(0xFFFFFC - 14, frame);
            Assert.Equal(
                (access, 0x2001, opcode, 0x20),
                (machine.Memory.Read<ushort>(frame) & 31, machine.Memory.Read<int>(frame + 2), machine.Memory.Read<ushort>(frame + 6),
                    machine.Memory.Read<byte>(frame + 8)));
        });

    [Theory]
    [InlineData(" lea $2001,a0| move.w (a0),d0", FaultKind.MisalignedAccess)]
    [InlineData(" pea $2001| rts", FaultKind.MisalignedAccess)]
    [InlineData(" nop| divu d0,d1", FaultKind.DivideByZero)]
    [InlineData(" move #2,ccr| trapv", FaultKind.Overflow)]
    [InlineData(" moveq #9,d0| chk #8,d0", FaultKind.UnhandledTrap)]
    [InlineData(" nop| trap #0", FaultKind.UnhandledTrap)]
    [InlineData(" moveq #100,d0| trap #15", FaultKind.UnhandledTrap)]
    [InlineData(" moveq #4,d0| trap #15", FaultKind.EndOfInput)]
    [InlineData(" move #0,sr| rte", FaultKind.PrivilegedInstruction)]
    [InlineData(" nop| illegal", FaultKind.IllegalInstruction)]
    public void WithNoHandlerAnExceptionIsAFaultAtItsLine(string source, FaultKind kind)
    {
        var fault = Running.Fault("m68000", source.Replace('|', '\n'));
        Assert.Equal((kind, 2), (fault.Kind, fault.Location.Line));
    }

    [Fact]
    public void AnOddSupervisorStackEndsTheRun() =>
        Assert.Equal(FaultKind.MisalignedAccess, Running.Fault("m68000", "start move.l #start,12\n subq.l #1,sp\n bsr start").Kind);

    [Fact]
    public void TraceTrapsAfterEachInstructionThatStartsWithTheBitSet() => InBothTiers(
        " org $1000|start move.l #trace,36| move.l #back,20| lea $2000,a0| ori #$8000,sr|a moveq #1,d0|b bra.s d|c nop|d divu d1,d0|e andi #$7FFF,sr|f nop| simhalt"
        + "|trace move.l 2(sp),(a0)+|back rte",
        machine =>
        {
            machine.Run();
            Assert.Equal([.. "b d back f".Split(' ').Select(label => (int)machine.Image.Symbols[label]), 0],
                Enumerable.Range(0, 5).Select(i => machine.Memory.Read<int>(0x2000 + (4 * i))));
        });

    [Fact]
    public void TraceWithNoHandlerIsAFault() => Assert.Contains("$24", Running.Fault("m68000", " ori #$8000,sr\n nop\n simhalt").Message, StringComparison.Ordinal);

    [Theory]
    [InlineData(" tas d0", 0x80, 0x2004, 4)]
    [InlineData(" tas (a0)| move.b (a0),d0| tas (a0)", 0x80, 0x2008, 14 + 8 + 14)]
    [InlineData(" trapv", 0, 0x2000, 4)]
    [InlineData(" reset", 0, 0x2000, 132)]
    [InlineData(" stop #$2715| moveq #1,d0", 0, 0x2715, 4)]
    [InlineData(" moveq #1,d0| swap d0| divs #-2,d0", 0x8000, 0x2008, 4 + 4 + 4 + 150)]
    public void TheRemainingInstructionsRun(string source, int d0, int sr, int cycles) => InBothTiers(source + "| simhalt", machine =>
        Assert.Equal((cycles, d0, sr), ((int)machine.Run().Cycles, machine.GetRegister<int>("d0"), machine.GetRegister<int>("sr"))));

    [Fact]
    public void CodeWhereTheVectorsAreIsNoHandler() =>
        Assert.Equal("7", Running.Run("m68000", " org 0\nstart dcb.w 200,$4E71\n moveq #7,d1\n moveq #3,d0\n trap #15\n simhalt").Output);

    [Theory]
    [InlineData(" nop| rts", 2)]
    [InlineData(" org $1000|start nop| end start", 2)]
    public void AProgramMayReturnOrRunOffItsEnd(string source, int steps) => Assert.Equal(steps, Running.Run("m68000", source.Replace('|', '\n')).Steps);

    private static void InBothTiers(string source, Action<Simulator> check) =>
        Assert.All(Running.Tiers, tier => check(Running.Load("m68000", source.Replace('|', '\n'), new RunOptions { Tiering = tier })));
}
