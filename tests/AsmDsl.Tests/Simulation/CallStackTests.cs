using AsmDsl.Simulation;

namespace AsmDsl.Tests.Simulation;

public class CallStackTests
{
    private const ulong Far = 0x7_0000_0000;

    [Fact]
    public void ABacktraceKeepsAddressesBeyond32Bits()
    {
        var calls = new CallStack();

        calls.Push(Far + 0x100, Far + 0x104);
        calls.Push(0x100, 0x104);

        Assert.Equal([0x100, Far + 0x100], calls.Sites(calls.Depth));
    }

    [Fact]
    public void AReturnMatchesTheWholeOfItsAddress()
    {
        var calls = new CallStack();
        calls.Push(Far + 0x100, Far + 0x104);

        calls.Return(0x104);
        Assert.Equal(1, calls.Depth);

        calls.Return(Far + 0x104);
        Assert.Equal(0, calls.Depth);
    }
}
