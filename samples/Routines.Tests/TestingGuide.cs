using System.Text;
using AsmDsl;
using Xunit.Abstractions;

namespace Routines.Tests;

/// <summary>The examples of docs/testing.md. StationProgram is generated from Programs/station.asm.</summary>
public class TestingGuide(ITestOutputHelper output)
{
    [Fact]
    public void RoutinesAreCalledLikeMethods()
    {
        var station = new StationProgram();

        Assert.Equal(120, station.Factorial(5));
        Assert.Equal(120, station.Call<int>("factorial", 5));
    }

    [Fact]
    public void SourceCanBeAssembledAtRunTime()
    {
        var image = Assembler.Assemble("sparc", "twice: retl\n add %o0, %o0, %o0").GetImageOrThrow();

        Assert.Equal(42, new Simulator(image).Call<int>("twice", 21));
    }

    [Fact]
    public void AWholeProgramRuns()
    {
        var result = new StationProgram().Run(input: "6");

        Assert.Equal("6! = 720\n", result.Output);
        Assert.Equal(0, result.ExitCode);
    }

    [Fact]
    public void CostIsCounted()
    {
        var station = new StationProgram();

        station.Factorial(3);

        Assert.Equal(9 + 9 + 6, station.LastSteps);
    }

    [Fact]
    public void AFaultSaysWhereItHappened()
    {
        var fault = Assert.Throws<MachineFaultException>(() => new StationProgram().Send("hi", port: 0));

        Assert.Equal(FaultKind.InvalidAddress, fault.Kind);
        Assert.Equal("send", fault.CallStack[0].Label);
        output.WriteLine(fault.Message);
    }

    [Fact]
    public void LimitsEndARun()
    {
        var station = new StationProgram(new RunOptions { StepLimit = 1000 });

        var fault = Assert.Throws<MachineFaultException>(() => station.Factorial(500));

        Assert.Equal(FaultKind.StepLimit, fault.Kind);
    }

    [Fact]
    public void CancellationEndsARun()
    {
        using var cancellation = new CancellationTokenSource();
        var station = new StationProgram(new RunOptions { Cancellation = cancellation.Token });
        station.Breakpoints.Add("factorial", cancellation.Cancel);

        Assert.Throws<OperationCanceledException>(() => station.Factorial(5));
    }

    [Fact]
    public void ARoutineCanBeSteppedThrough()
    {
        var station = new StationProgram();
        station.Enter("factorial", 5);

        station.Step();

        Assert.Equal(5, station.GetRegister<int>("%i0"));
    }

    [Fact]
    public void ABreakpointPausesARun()
    {
        var station = new StationProgram();
        station.Breakpoints.Add("factorial");

        Assert.False(station.Run("6").IsFinished);
        station.SetRegister("%o0", 3);
        station.Breakpoints.Clear();

        Assert.Equal("6! = 6\n", station.Continue().Output);
    }

    [Fact]
    public void AWatchpointSeesStores()
    {
        var station = new StationProgram();
        var stored = new List<int>();
        station.Watchpoints.Add("recent", length: 4, hit => stored.Add((int)hit.Value));

        station.Remember(18);
        station.Remember(21);

        Assert.Equal([18, 21], stored);
    }

    [Fact]
    public void CallsAreRecorded()
    {
        var station = new StationProgram();
        var calls = station.RecordCalls();

        station.Factorial(4);

        Assert.Equal([3, 2, 1], calls.To("factorial").Select(call => call.GetArgument<int>(0)));
        Assert.Equal(3, calls.MaxDepth);
    }

    [Fact]
    public void AStubStandsInForARoutine()
    {
        var station = new StationProgram();
        var sensor = station.Stub("read_sensor", (int channel) => channel == 1 ? 15 : 22);

        Assert.Equal(7, station.Spread());
        Assert.Equal(2, sensor.Calls.Count);
    }

    [Fact]
    public void AnExternalWithoutAStubFaults()
    {
        var station = new StationProgram(new RunOptions { Checked = true });
        var sensor = station.Stub("read_sensor", (int channel) => channel * 10);
        Assert.Equal(10, station.Spread());

        sensor.Remove();

        Assert.Contains("'read_sensor' is declared with .extern", Assert.Throws<MachineFaultException>(() => station.Spread()).Reason);
    }

    [Fact]
    public void MemoryIsCompared()
    {
        var station = new StationProgram();

        station.Remember(18);
        station.Remember(21);

        station.Recent.AssertEqual(21, 18, 0, 0);
        output.WriteLine(Assert.Throws<MemoryMismatchException>(() => station.Recent.AssertEqual(21, 17, 0, 0)).Message);
    }

    [Fact]
    public void ASnapshotIsComparedAndRestored()
    {
        var station = new StationProgram();
        var before = station.TakeSnapshot();

        station.Remember(18);

        Assert.Equal("recent+3: 0 -> 18", Assert.Single(station.ChangesSince(before)).ToString());
        station.RestoreSnapshot(before);
        Assert.Equal(0, station.Recent[0]);
    }

    [Fact]
    public void ADeviceTakesStores()
    {
        var station = new StationProgram();
        var port = new SerialPort();
        station.Memory.Map(0x8000_0000, length: 1, port);

        station.Send("rain", 0x8000_0000);

        Assert.Equal("rain", port.Sent.ToString());
    }

    [Fact]
    public void ATraceGoesToTheTestsOutput()
    {
        var station = new StationProgram(new RunOptions { Trace = output.WriteLine });

        Assert.Equal(1, station.Factorial(1));
    }

    private sealed class SerialPort : IMemoryDevice
    {
        public StringBuilder Sent { get; } = new();

        public long Read(long offset, int size) => 0;

        public void Write(long offset, int size, long value) => Sent.Append((char)value);
    }
}
