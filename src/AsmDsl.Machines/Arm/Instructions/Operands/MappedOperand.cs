using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Machines.Arm;

/// <summary>A constant whose field holds a small function of it, such as one less.</summary>
/// <param name="name">Its name on the reference card.</param>
/// <param name="width">Its width in bits.</param>
/// <param name="minimum">The least value.</param>
/// <param name="maximum">The greatest value.</param>
/// <param name="summary">What it is.</param>
/// <param name="valueOf">The value that some bits stand for.</param>
internal sealed class MappedOperand(string name, int width, long minimum, long maximum, string summary, Func<long, long> valueOf)
    : ImmediateOperand(name, width, minimum, maximum, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        for (raw = 0; raw < 1UL << Width; raw++)
        {
            if (valueOf((long)raw) == value.Number)
            {
                return null;
            }
        }

        return DoesNotFit(value, Minimum, Maximum);
    }

    public override long Decode(ulong raw, in FieldSite site) => valueOf((long)raw);
}
