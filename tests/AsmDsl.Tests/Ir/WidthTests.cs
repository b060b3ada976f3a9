using AsmDsl.Semantics;

namespace AsmDsl.Tests.Ir;

public sealed class WidthTests
{
    private static readonly Register Word = new RegisterFile().Add("word", 64);
    private static readonly MemorySpace Bytes = new(0, "memory", cellBits: 8, addressBits: 32);

    // An operation keeps its width in a byte, in which 288 would pass for 32.
    [Theory]
    [InlineData(72)]
    [InlineData(128)]
    [InlineData(288)]
    public void EveryWayOfMakingAWideValueIsRefused(int width)
    {
        var intrinsic = new Intrinsic("first", (a, _, _) => a);

        AssertRefused(width, _ => Value.Of(1, width));
        AssertRefused(width, _ => new RegisterFile().Add("wide", width));
        AssertRefused(width, _ => Value.True.SignExtend(width));
        AssertRefused(width, e => e[Word].Resize(width));
        AssertRefused(width, e => e[Word].SignExtend(width));
        AssertRefused(width, e => e.Load(Bytes, 0, width / 8));
        AssertRefused(width, e => e.Call(new Service("nothing", _ => { }), resultWidth: width));
        AssertRefused(width, e => Value.Apply(intrinsic, width, e[Word]));
    }

    [Fact]
    public void AConcatenationIsRefusedFromSixtyFiveBits() => AssertRefused(65, e => Value.Concat(Value.True, e[Word]));

    [Fact]
    public void AConcatenationDoesNotPassForAnUnboundedInteger() =>
        AssertRefused(Bits.Unbounded, e => Value.Concat(e[Word], e[Word], e[Word], e[Word].Resize(63)));

    [Fact]
    public void SixtyFourBitsAreKeptWhole() =>
        Assert.Equal(0xFEDC_BA98_7654_3210, Value.Concat(Value.Of(0xFEDC_BA98, 32), Value.Of(0x7654_3210, 32)).Constant);

    private static void AssertRefused(int width, Action<IrBuilder> describe)
    {
        var refusal = Assert.Throws<InvalidOperationException>(() => IrBuilder.Build(describe));
        Assert.Contains($"{width} bits; the most is 64", refusal.Message, StringComparison.Ordinal);
    }
}
