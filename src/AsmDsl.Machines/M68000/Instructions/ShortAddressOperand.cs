using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Text;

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

    /// <summary>Whether an address that does not fit loses its high half with a warning, as in EASy68K.</summary>
    public bool Truncates { get; init; }

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return problem is not null && Truncates
            ? new Problem(Rules.MisleadingSource, $"with .W this address becomes ${Numerals.Hex((uint)(short)raw)}{AdviceClause()}")
            : problem;
    }

    public override long Decode(ulong raw, in FieldSite site) => (uint)(short)raw;
}
