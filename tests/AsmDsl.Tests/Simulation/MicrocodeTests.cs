using AsmDsl.Simulation;
using AsmDsl.Tests.Support;

namespace AsmDsl.Tests.Simulation;

/// <summary>When microcode is used, and that nobody can tell. Random programs are in <see cref="TierAgreementTests"/>.</summary>
public class MicrocodeTests
{
    // Stores 1000 / n for each n from its argument down to zero, where it faults.
    private const string Quotients = """
        f:      set     cell, %o2
                mov     1000, %o3
        loop:   mov     %g0, %y
                udiv    %o3, %o0, %o1
                st      %o1, [%o2]
                ba      loop
                 dec    %o0
                .data
        cell:   .word   0
        """;

    [Theory]
    [InlineData(2000, false)]
    [InlineData(2200, true)]
    public void AShortRunWritesNoMicrocode(int passes, bool expected)
    {
        var machine = Running.Load("sparc", Quotients);
        Assert.Throws<MachineFaultException>(() => machine.Call("f", passes));

        Assert.Equal(expected, machine.Processor.Current()!.Microcode is not null);
    }

    [Fact]
    public void AFaultHasItsStepAndItsHistory()
    {
        var machine = Running.Load("sparc", Quotients);
        var fault = Assert.Throws<MachineFaultException>(() => machine.Call("f", 5000));

        Assert.Equal(3 + (5 * 5000) + 1, machine.Steps);
        Assert.Contains("[cell] = 1000", fault.Message, StringComparison.Ordinal);
        var reference = Running.Load("sparc", Quotients, new RunOptions { Tiering = Tiering.IrOnly });
        Assert.Equal(Assert.Throws<MachineFaultException>(() => reference.Call("f", 5000)).Message, fault.Message);
    }

    [Fact]
    public void ABreakpointThatADeviceSetsIsHitAtTheNextInstruction()
    {
        var machine = Running.Load("sparc", Quotients);
        var afterStore = machine.Image.Symbols["loop"] + 12;
        machine.Memory.Map(machine.Image.Symbols["cell"], 4, new OnStore(500, () => machine.Breakpoints.Add(afterStore)));
        machine.Enter("f", 5000);

        Assert.Equal(3 + (5 * 4998) + 3, machine.Continue().Steps);
        Assert.Equal(afterStore, machine.Pc);
    }

    private sealed class OnStore(long awaited, Action act) : IMemoryDevice
    {
        public long Read(long offset, int size) => 0;

        public void Write(long offset, int size, long value)
        {
            if (value == awaited)
            {
                act();
            }
        }
    }
}
