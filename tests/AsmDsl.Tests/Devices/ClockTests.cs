using AsmDsl.Devices;
using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Devices;

public class ClockTests
{
    private const long Register = 0x40000;

    private const string WaitsForThreeBeats = """
        _start: set 0x40000, %g1
        poll:   ld [%g1], %g2
                cmp %g2, 3
                bl poll
                inc %g3
                ta 0
        """;

    private static readonly TimeSpan Millisecond = TimeSpan.FromMilliseconds(1);

    [Fact]
    public void AProgramThatUsesNoDeviceHasNoBoard()
    {
        var machine = Running.Load("sparc-bare", "_start: ta 0");
        machine.Run();
        Assert.Null(machine.Processor.Save().Board);
    }

    [Fact]
    public void CompiledCodePollsASteadyRegisterWithoutAskingTheDevice()
    {
        var (plain, asked) = Polling(Tiering.InterpretOnly, 100 * Millisecond);
        var (compiled, spared) = Polling(Tiering.Adaptive, 100 * Millisecond);

        // The third beat follows step 300,000. The load at step 300,002 sees it, and four more steps end the run.
        Assert.Equal(300_006, plain.Run().Steps);
        Assert.Equal(300_006, compiled.Run().Steps);
        Assert.Equal(75_001, asked.Reads);
        Assert.InRange(spared.Reads, 3, 40_000);
    }

    [Fact]
    public void RunForStopsAtItsTimeWithAFreshStepLimit()
    {
        var machine = Running.Load("sparc-bare", WaitsForThreeBeats, new RunOptions { StepLimit = 2000 });
        for (var i = 0; i < 5; i++)
        {
            Assert.False(machine.RunFor(Millisecond).IsFinished);
        }

        Assert.Equal(5000, machine.Steps);
        Assert.Equal(5 * Millisecond, machine.GetTime());
        Assert.Equal(FaultKind.StepLimit, Assert.Throws<MachineFaultException>(() => machine.RunFor(3 * Millisecond)).Kind);
    }

    [Fact]
    public void AlarmsOnAClockOfCyclesRingAtTheSameInstructionInBothTiers()
    {
        const string Source = " org $1000\nstart moveq #7,d1\nloop mulu d1,d2\n addq.l #3,d2\n bra loop\n end start\n";
        var times = Array.ConvertAll(Running.Tiers, tier =>
        {
            var machine = Running.Load("m68000", Source, new RunOptions { Tiering = tier });
            var device = new Metronome(50 * Millisecond);
            machine.Memory.Map(Register, 4, device);
            machine.RunFor(520 * Millisecond);
            Assert.Equal(tier != Tiering.InterpretOnly, machine.Processor.CompiledSteps > machine.Steps / 2);
            return device.Times;
        });

        Assert.Equal(10, times[0].Count);
        Assert.Equal(times[0], times[1]);
    }

    [Fact]
    public void ASleepSkipsAheadAndRingsTheAlarmsOnItsWay()
    {
        var (machine, device) = Polling(Tiering.Adaptive, TimeSpan.FromMinutes(25));
        machine.Start();
        machine.Processor.Board.Sleep(3_600_000_000);

        machine.Step();
        machine.Step();
        machine.Step();

        Assert.Equal(2, device.Beats);
        Assert.Equal(TimeSpan.FromHours(1) + TimeSpan.FromMicroseconds(1), machine.GetTime());
    }

    [Fact]
    public void AFrameEndsWhereTheProgramStartsToSleep()
    {
        var machine = Running.Load("sparc-bare", "_start: set 0x40000, %g1\nnext: inc %g2\n ba next\n st %g0, [%g1]");
        machine.Memory.Map(Register, 4, new Sleeper(machine));

        machine.RunToNextFrame();
        Assert.Equal(TimeSpan.FromMicroseconds(4), machine.GetTime());
        machine.RunToNextFrame();

        Assert.Equal(2, machine.GetRegister<int>("%g2"));

        // The sleep counts from the start of the fourth step, and three more steps follow it.
        Assert.Equal(TimeSpan.FromMicroseconds(3 + 20_000 + 3), machine.GetTime());
    }

    [Fact]
    public void AWaitThatNothingCanEndHalts()
    {
        var machine = Running.Load("sparc-bare", WaitsForThreeBeats);
        machine.Start();
        machine.Processor.Board.WaitForInterrupt();

        Assert.False(machine.RunFor(TimeSpan.FromDays(1)).IsFinished);
        Assert.True(machine.Continue().IsFinished);
        Assert.Equal(0, machine.Steps);
    }

    [Fact]
    public void ATimerThatNeverEndsAWaitMeetsTheStepLimit()
    {
        var machine = Running.Load("sparc-bare", WaitsForThreeBeats, new RunOptions { StepLimit = 100 });
        machine.Memory.Map(Register, 4, new Metronome(Millisecond));
        machine.Start();
        machine.Processor.Board.WaitForInterrupt();

        Assert.Equal(FaultKind.StepLimit, Assert.Throws<MachineFaultException>(machine.Continue).Kind);
    }

    [Fact]
    public void ASnapshotHoldsTheClockTheAlarmsAndTheDevices()
    {
        var (machine, device) = Polling(Tiering.Adaptive, Millisecond);
        machine.RunFor(1.5 * Millisecond);
        machine.PressKey(ConsoleKey.A);
        var snapshot = machine.TakeSnapshot();
        var steps = machine.Continue().Steps;
        machine.ReleaseKey(ConsoleKey.A);

        for (var i = 0; i < 2; i++)
        {
            machine.RestoreSnapshot(snapshot);
            Assert.Equal(1, device.Beats);
            Assert.Equal(1.5 * Millisecond, machine.GetTime());
            Assert.True(machine.Processor.Board.Keyboard.IsDown('A'));
            Assert.Equal('a', machine.Processor.Board.Keyboard.Take());
            Assert.Equal(steps, machine.Continue().Steps);
        }
    }

    [Fact]
    public void ASnapshotFromBeforeTheBoardClearsIt()
    {
        var machine = Running.Load("sparc-bare", WaitsForThreeBeats);
        var snapshot = machine.TakeSnapshot();
        machine.MoveMouse(3, 4);
        machine.PressMouse(MouseButton.Right);
        machine.Processor.Board.Speaker.Play("ping.wav");
        Assert.Equal(new MouseState(3, 4, MouseFlags.Right), machine.Processor.Board.Mouse.AtLastPress);
        Assert.Equal([(TimeSpan.Zero, "ping.wav")], machine.GetSounds());

        machine.RestoreSnapshot(snapshot);

        Assert.Equal(default, machine.Processor.Board.Mouse.AtLastPress);
        Assert.Empty(machine.GetSounds());
    }

    [Fact]
    public void AMachineSaysWhatItLacks()
    {
        var machine = Running.Load("anna", ".halt");

        Assert.Equal("anna has no interrupts.", Assert.Throws<InvalidOperationException>(() => machine.RaiseInterrupt(1)).Message);
        Assert.Equal("anna has no graphic screen.", Assert.Throws<InvalidOperationException>(machine.GetPicture).Message);
        Assert.Equal("anna has no text screen.", Assert.Throws<InvalidOperationException>(machine.GetTextRows).Message);
    }

    private static (Simulator Machine, Metronome Device) Polling(Tiering tier, TimeSpan period)
    {
        var machine = Running.Load("sparc-bare", WaitsForThreeBeats, new RunOptions { Tiering = tier });
        var device = new Metronome(period);
        machine.Memory.Map(Register, 4, device);
        return (machine, device);
    }

    /// <summary>Stands in for a system call that sleeps for 20 ms.</summary>
    private sealed class Sleeper(Simulator machine) : IMemoryDevice
    {
        public long Read(long offset, int size) => 0;

        public void Write(long offset, int size, long value) => machine.Processor.Board.Sleep(20_000);
    }
}
