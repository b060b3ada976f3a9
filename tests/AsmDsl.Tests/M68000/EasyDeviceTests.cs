using AsmDsl.Devices;

namespace AsmDsl.Tests.M68000;

public class EasyDeviceTests
{
    [Fact]
    public void KeyStateFollowsTheKeys()
    {
        var machine = EasyProgram.Load("loop task 19,$25412027| show d1| task 19,0| show d1| task 23,1| bra loop");
        machine.PressKey(ConsoleKey.LeftArrow);
        machine.PressKey(ConsoleKey.Spacebar);
        machine.RunToNextFrame();
        machine.ReleaseKey(ConsoleKey.Spacebar);
        machine.RunToNextFrame();

        Assert.Equal("FF00FF00 20 FF000000 200020 ", machine.Output);
    }

    [Fact]
    public void TheInputPressesKeysForAProgramThatWatchesThem()
    {
        const string ShowsChanges = " moveq #0,d7|loop task 19,$41200D| cmp.l d1,d7| beq loop| move.l d1,d7| show d1| tst.b d7| beq loop";

        Assert.Equal("FF0000 0 FF0000 0 FF00 0 FF", EasyProgram.Output(ShowsChanges, "aA\n \n\n"));
    }

    [Theory]
    [InlineData(" task 5| task 6", "ab")]
    [InlineData(" task 19,0| task 6", "AB")]
    [InlineData(" task 6,'*'", "**")]
    public void TheInputInterruptsOnceForEachKey(string handler, string expected) => Assert.Equal(
        expected,
        EasyProgram.Output($" move.l #key,$68| task 62,$0201|loop stop #$2000| bra loop|key{handler}| rte", "ab", "m68000"));

    [Fact]
    public void AProgramMayPollForAKeyForEver()
    {
        var machine = EasyProgram.Load("loop task 7| tst.b d1| beq loop| task 5| task 6");
        Assert.False(machine.RunFor(TimeSpan.FromSeconds(1)).IsFinished);

        machine.Type("k");

        Assert.Equal("k", machine.Continue().Output);
    }

    [Fact]
    public void TheMouseInterruptsAndIsRead()
    {
        var machine = EasyProgram.Load(
            " move.l #click,$6C| task 32,5| task 60,$0302|loop stop #$2000| bra loop"
            + "|click task 61,2| move.l d1,d7| show d0| show d7| task 61,1| move.l d1,d7| show d0| show d7| rte");
        machine.RunFor(TimeSpan.FromMilliseconds(1));
        machine.MoveMouse(5, 6);
        machine.PressMouse(MouseButton.Right);
        machine.MoveMouse(7, 8);
        Assert.Empty(machine.RunFor(TimeSpan.FromMilliseconds(1)).Output);

        machine.ReleaseMouse(MouseButton.Right);
        machine.RunFor(TimeSpan.FromMilliseconds(1));

        Assert.Equal("2 60005 0 80007 ", machine.Output);
    }

    [Theory]
    [InlineData("m68000")]
    [InlineData(EasyProgram.Id)]
    public void ThePanelShowsMemoryAndTakesClicks(string id)
    {
        var machine = EasyProgram.Load(
            " task 32,7| move.l d1,a2| task 32,1| move.l d1,a3| move.b #1,(a3)|loop move.b $E00012,$E00010| move.b (a2),d7| bra loop", id);
        machine.RunFor(TimeSpan.FromMilliseconds(1));
        Assert.Equal((0, 0xFF), (machine.Memory.Read<byte>(0xE00010), machine.GetRegister<int>("d7")));

        machine.MoveMouse(320, 510);
        machine.PressMouse();
        machine.ReleaseMouse();
        machine.MoveMouse(460, 530);
        machine.PressMouse();
        machine.RunFor(TimeSpan.FromMilliseconds(1));

        var picture = machine.GetPicture();
        Assert.Equal((0x80, 0xFE), (machine.Memory.Read<byte>(0xE00010), machine.GetRegister<int>("d7")));
        Assert.Equal((544, 0xFF2020, 0x181818), (picture.Height, picture[320, 490], picture[340, 490]));
        Assert.Equal((0xFF2020, 0x181818), (picture[20, 491], picture[20, 531]));
        machine.ReleaseMouse();
        Assert.Equal(0xFF, machine.Memory.Read<byte>(0xE00014));
    }

    [Theory]
    [InlineData("m68000", "22")]
    [InlineData(EasyProgram.Id, "4529700")]
    public void TheTimeOfDayMovesOnWithASleep(string id, string expected) =>
        Assert.Equal(expected, EasyProgram.Output(" task 23,22| task 8| task 3", machine: id));

    [Fact]
    public void SoundsAreRecorded()
    {
        var machine = EasyProgram.Run(
            " task 72,3| show d0| task 71,3| task 23,50| task 72,3| show d0| task 75,3| show d0| task 76,3,2| addq.l #1,a1| task 73");

        Assert.Equal("0 1 0 ", machine.Output);
        Assert.Equal([(500, "Hi"), (500, "i")], machine.GetSounds().Select(sound => ((int)sound.Time.TotalMilliseconds, sound.Name)));
    }
}
