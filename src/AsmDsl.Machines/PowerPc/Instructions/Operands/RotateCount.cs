using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.PowerPc;

/// <summary>The one number from which a mnemonic such as <c>slwi</c> works out all of rlwinm's SH, MB and ME.</summary>
internal sealed class RotateCount(PowerPcCpu cpu, Func<int, (int Shift, int Begin, int End)> fieldsOf)
    : Immediate("n", 15, 0, 31, cpu, "number of bits")
{
    public override bool Accepts(ulong raw) => CountIn(raw) >= 0;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = Pack((int)value.Number);
        return base.Encode(value, out _);
    }

    public override long Decode(ulong raw, in FieldSite site) => CountIn(raw);

    private int CountIn(ulong raw) => Enumerable.Range(0, 32).Where(count => Pack(count) == raw).DefaultIfEmpty(-1).First();

    private ulong Pack(int count)
    {
        var (shift, begin, end) = fieldsOf(count);
        return (ulong)(((shift & 31) << 10) | ((begin & 31) << 5) | (end & 31));
    }
}
