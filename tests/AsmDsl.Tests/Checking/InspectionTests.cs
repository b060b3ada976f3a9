using System.Numerics;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Checking;

public class InspectionTests
{
    private const string Sums = """
        sum:    save    %sp, -96, %sp
                tst     %i0
                be      1f
                 nop
                call    sum
                 sub    %i0, 1, %o0
                add     %i0, %o0, %i0
        1:      ret
                 restore
        greet:  save    %sp, -96, %sp
                set     name, %o0
                call    strlen
                 nop
                ret
                 restore %o0, 1, %o0
        bump:   set     counts, %g1
                ld      [%g1 + 4], %o0
                inc     %o0
                retl
                 st     %o0, [%g1 + 4]
        spin:   save    %sp, -96, %sp
        again:  call    bump
                 nop
                ba,a    again
        grab:   mov     %o7, %g1
                call    malloc
                 mov    %g1, %o7
                .data
        counts: .word   10, 20, 30
        name:   .asciz  "Ada"
        """;

    [Fact]
    public void CallsAreRecordedWithArgumentsAndDepth()
    {
        var machine = Running.Load("sparc", Sums);
        var log = machine.RecordCalls();
        machine.Call("sum", 3);

        Assert.Equal([("sum", 2, 1), ("sum", 1, 2), ("sum", 0, 3)], log.Select(call => (call.Routine, call.GetArgument<int>(0), call.Depth)));
        Assert.Equal((3, 3, 5), (log.MaxDepth, log.To("sum").Count, log[0].Caller.Location.Line));
        Assert.Equal(2, log[0].GetRegister<int>("%o0"));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void AStubReplacesALibraryRoutine(bool isChecked)
    {
        var machine = Running.Load("sparc", Sums, new RunOptions { Checked = isChecked });
        var stub = machine.Stub("strlen", (string text) => text.Length * 100);

        Assert.Equal(301, machine.Call<int>("greet"));
        Assert.Equal(["Ada"], Assert.Single(stub.Calls));
        Assert.Equal(8, machine.LastSteps);
        stub.Remove();
        Assert.Equal(4, machine.Call<int>("greet"));
    }

    [Fact]
    public void AStubCanNameRegisters()
    {
        var machine = Running.Load("wi11", "P .ORIG x3000\n LD R1,=#-6\n JSR Cube\n TRAP x31\n TRAP x25\nCube RET\n .END");
        machine.Stub("Cube", (short n) => (short)(n * n * n), ["R1"], "R0");

        Assert.Equal("-216", machine.Run().Output);
    }

    [Fact]
    public void AStubReturnsThroughTheStack()
    {
        var machine = Running.Load("m68000", " ORG $1000\nF MOVE.L #6,-(SP)\n BSR G\n ADDQ.L #4,SP\n RTS\nG RTS\n END F");
        machine.Stub("G", (int n) => n * 7);

        Assert.Equal(42, machine.Call<int>("F"));
    }

    [Fact]
    public void WhatAStubThrowsComesOutAsItIs()
    {
        var machine = Running.Load("sparc", Sums);
        machine.Stub("strlen", int () => throw new TimeoutException());

        Assert.Throws<TimeoutException>(() => machine.Call("greet"));
        Assert.Equal(6, machine.Call<int>("sum", 3));
    }

    [Fact]
    public void AMismatchIsShownByLabel()
    {
        var counts = Running.Load("sparc", Sums).Memory.View<int>("counts", 3);
        counts.AssertEqual(10, 20, 30);

        Assert.Equal(
            "1 of the 3 elements of counts differs:\n  [1] at counts+4: expected -1 (0xFFFFFFFF), found 20 (0x00000014)",
            Assert.Throws<MemoryMismatchException>(() => counts.AssertEqual(10, -1, 30)).Message);
        Assert.Throws<MemoryMismatchException>(() => counts.AssertEqual(10, 20));
    }

    [Fact]
    public void ASnapshotBringsBackMemoryStepsAndHeap()
    {
        var machine = Running.Load("sparc", Sums);
        machine.Call("bump");
        var (snapshot, steps) = (machine.TakeSnapshot(), machine.Steps);
        for (var round = 0; round < 2; round++)
        {
            Assert.Equal(22, machine.Call<int>("bump"));
            Assert.Equal(["counts+7: 21 -> 22"], machine.ChangesSince(snapshot).Select(change => change.ToString()));
            Assert.Equal(0x40000008, machine.Call<int>("grab", 8));
            machine.RestoreSnapshot(snapshot);
            Assert.Equal(steps, machine.Steps);
        }
    }

    [Fact]
    public void ASnapshotBringsBackInputOutputAndLargeIntegers()
    {
        var large = BigInteger.Pow(10, 30);
        var machine = Running.Load("ram", "READ 1\nWRITE 1\nREAD 1\nWRITE 1\nHALT");
        machine.Start($"{large} 2");
        machine.Step();
        var snapshot = machine.TakeSnapshot();
        machine.Continue();
        machine.RestoreSnapshot(snapshot);

        Assert.Equal(string.Empty, machine.Output);
        Assert.Equal($"{large}\n2\n", machine.Continue().Output);
    }

    [Fact]
    public void WatchpointsSeeStoresAndOnRequestLoads()
    {
        var machine = Running.Load("sparc", Sums);
        var hits = new List<WatchHit>();
        machine.Watchpoints.Add("counts", 4, hits.Add, includeReads: true);
        machine.Watchpoints.Add(machine.Image.Symbols["counts"] + 7, 1, hits.Add, includeReads: true);
        machine.Call("bump");

        Assert.Equal([(false, 20, 20, 17), (true, 20, 21, 20)], hits.Select(hit => (hit.IsWrite, (int)hit.OldValue, (int)hit.Value, hit.Instruction.Location.Line)));
    }

    [Theory]
    [InlineData("-5")]
    [InlineData("123456789012345678901234567890")]
    public void AWatchpointSeesAnUnboundedIntegerAsItIs(string number)
    {
        var machine = Running.Load("ram", "READ 1\nHALT");
        var hits = new List<WatchHit>();
        machine.Watchpoints.Add(1, onHit: hits.Add);
        machine.Run(number);

        Assert.Equal(number, FormattableString.Invariant($"{Assert.Single(hits).Value}"));
    }

    [Fact]
    public void AWatchpointIsRemovedByItsLabel()
    {
        var watchpoints = Running.Load("sparc", Sums).Watchpoints;
        watchpoints.Add("counts");

        Assert.Equal((true, false), (watchpoints.Remove("counts"), watchpoints.Remove("counts")));
    }

    [Fact]
    public void AWatchpointWithoutACallbackPauses()
    {
        var machine = Running.Load("sparc", Sums);
        machine.Watchpoints.Add("counts", 12);
        machine.Enter("spin");

        Assert.False(machine.Continue().IsFinished);
        Assert.False(machine.Continue().IsFinished);
        Assert.Equal(22, (int?)machine.Watchpoints.LastHit?.Value);
    }

    [Fact]
    public void ADeviceAnswersInPlaceOfMemory()
    {
        var machine = Running.Load("sparc", "f: set 0xffff0000, %g1\n stb %o0, [%g1 + 5]\n retl\n ld [%g1], %o0", new RunOptions { Checked = true });
        var latch = new Latch();
        machine.Memory.Map(0xffff0000, 8, latch);

        Assert.Equal(-'A', machine.Call<int>("f", 'A'));
        Assert.Equal((5, 1), latch.Last);
    }

    [Fact]
    public void ATraceShowsEachChange()
    {
        var lines = new List<string>();
        Running.Load("wi11", "P .ORIG x3000\n ADD R1,R1,#-2\n ST R1,N\n TRAP x25\nN .FILL #0\n .END", new RunOptions { Trace = lines.Add }).Run();

        Assert.Equal(3, lines.Count);
        Assert.Matches(@"^line 2 +ADD R1,R1,#-2 +R1 = -2 \(0xFFFE\), N = 1, Z = 0$", lines[0]);
        Assert.EndsWith("[N] = -2 (0xFFFE)", lines[1]);
    }

    [Theory]
    [InlineData(100)]
    [InlineData(400_000)]
    public void AStepLimitNamesTheLoopAndNotWhatItCalls(int limit)
    {
        var fault = Assert.Throws<MachineFaultException>(() => Running.Load("sparc", Sums, new RunOptions { StepLimit = limit }).Call("spin"));

        Assert.EndsWith($"after {limit} steps, in the loop at again (lines 22 to 24)", fault.Reason);
        Assert.Equal(22, fault.Cause?.Line);
    }

    [Fact]
    public void AStepLimitNamesARecursion() => Assert.Contains(
        "in a recursion through sum",
        Assert.Throws<MachineFaultException>(() => Running.Load("sparc", Sums, new RunOptions { StepLimit = 600 }).Call("sum", -1)).Reason);

    private sealed class Latch : IMemoryDevice
    {
        private long held;

        public (long Offset, int Size) Last { get; private set; }

        public long Read(long offset, int size) => -held;

        public void Write(long offset, int size, long value) => (held, Last) = (value, (offset, size));
    }
}
