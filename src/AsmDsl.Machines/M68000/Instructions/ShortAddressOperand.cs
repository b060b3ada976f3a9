using AsmDsl.Isa;

namespace AsmDsl.Machines.M68000;

/// <summary>An address in one word, which the processor sign-extends: the first and the last 32 KiB.</summary>
internal sealed class ShortAddressOperand : ValueOperand
{
    public ShortAddressOperand()
        : base("address", 16, short.MinValue, short.MaxValue, "short address")
    {
        WrapsAt = 32;
        IsAddress = true;
        Advice = "write .L, or no size, after it";
    }

    public override long Decode(ulong raw, in FieldSite site) => (uint)(short)raw;
}
