using AsmDsl.Devices;

namespace Routines.Tests;

/// <summary>The examples of docs/devices.md. The programs are clerk.asm, box.asm and banner.asm in Programs.</summary>
public class DeviceGuide
{
    [Fact]
    public void KeysArePressedWhileTheProgramRuns()
    {
        var clerk = new ClerkProgram();
        clerk.RunFor(TimeSpan.FromMilliseconds(5));

        clerk.PressKey(ConsoleKey.A);
        clerk.ReleaseKey(ConsoleKey.A);
        clerk.Type("bc");
        clerk.RunFor(TimeSpan.FromMilliseconds(5));

        Assert.Equal("ABC", clerk.Output);
        Assert.Equal(TimeSpan.FromMilliseconds(10), clerk.GetTime());
    }

    [Fact]
    public void TheTextScreenIsReadInRows()
    {
        var banner = new BannerProgram();
        banner.Run();

        Assert.Equal("OPEN", banner.GetTextRows()[0]);
    }

    [Fact]
    public void TheGraphicScreenIsComparedWithAFile()
    {
        var box = new BoxProgram();
        box.Run();

        var picture = box.GetPicture();
        Assert.Equal(0x000000, picture[39, 19]);
        Assert.Equal(0xFFFFFF, picture[40, 19]);
        picture.AssertMatches("Pictures/box.png");
    }

    [Fact]
    public void ATestRaisesAnInterrupt()
    {
        var clerk = new ClerkProgram();
        clerk.RunFor(TimeSpan.FromMilliseconds(1));

        clerk.RaiseInterrupt(5);
        clerk.RunFor(TimeSpan.FromMilliseconds(1));

        Assert.Equal(1, clerk.Ticks);
    }

    [Fact]
    public void ADeviceOfYourOwnUsesTheClock()
    {
        var clerk = new ClerkProgram();
        clerk.Memory.Map(0xFFFE_0000, length: 4, new IntervalTimer());

        clerk.RunFor(TimeSpan.FromMilliseconds(95));

        Assert.Equal(9, clerk.Ticks);
    }

    private sealed class IntervalTimer : IClockedDevice
    {
        private static readonly TimeSpan Period = TimeSpan.FromMilliseconds(10);

        private DeviceConnection? machine;

        public void Connect(DeviceConnection connection)
        {
            machine = connection;
            machine.SetAlarm(Period);
        }

        public void OnAlarm()
        {
            machine!.SetInterrupt(5, isRequested: true);
            machine.SetAlarm(Period);
        }

        public long Read(long offset, int size) => 0;

        public void Write(long offset, int size, long value) => machine!.SetInterrupt(5, isRequested: false);
    }
}
