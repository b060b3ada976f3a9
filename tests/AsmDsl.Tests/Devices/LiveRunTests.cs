using System.Collections.Concurrent;
using System.Diagnostics;
using AsmDsl.Devices;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Devices;

public class LiveRunTests
{
    private const string EchoesSecondKey = """
        start:  ta 2
                ta 2
                ta 1
                ta 0
        """;

    private static readonly TimeSpan Patience = TimeSpan.FromMinutes(1);

    [Fact]
    public async Task AnotherThreadTypesAndSeesAFrameBeforeTheProgramWaits()
    {
        using var frames = new BlockingCollection<LiveFrame>();
        var link = new LiveLink { FrameChanged = frames.Add };
        var machine = Running.Load("sparc-isem", EchoesSecondKey, new RunOptions { Live = link });
        var run = Task.Run(() => machine.Run());

        Assert.True(frames.TryTake(out _, Patience));
        Assert.False(run.IsCompleted);
        link.Press('A');
        link.Type("ab");

        Assert.Equal("b", (await run.WaitAsync(Patience)).Output);
        Assert.True(machine.Processor.Board.Keyboard.IsDown('A'));
    }

    [Fact]
    public void AClosedInputEnds()
    {
        var link = new LiveLink();
        link.CloseInput();
        var machine = Running.Load("sparc-isem", EchoesSecondKey, new RunOptions { Live = link });

        Assert.Equal(FaultKind.EndOfInput, Assert.Throws<MachineFaultException>(() => machine.Run()).Kind);
    }

    [Fact]
    public void CancellingEndsAWaitForInput()
    {
        using var cancellation = new CancellationTokenSource();
        var link = new LiveLink { FrameChanged = _ => cancellation.CancelAfter(20) };
        var machine = Running.Load("sparc-isem", EchoesSecondKey, new RunOptions { Live = link, Cancellation = cancellation.Token });

        Assert.ThrowsAny<OperationCanceledException>(() => machine.Run());
    }

    [Fact]
    public void ASleepTakesRealTimeAtTheChosenSpeed()
    {
        var watch = Stopwatch.StartNew();
        var machine = Running.Load("sparc-bare", "_start: ta 0", new RunOptions { Live = new LiveLink { Speed = 10 } });
        machine.Start();
        machine.Processor.Board.Sleep(1_000_000);

        machine.Continue();

        Assert.True(watch.Elapsed >= TimeSpan.FromMilliseconds(90));
    }
}
