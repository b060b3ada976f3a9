using AsmDsl.Semantics;

namespace AsmDsl.Simulation.Interpreting;

/// <summary>Puts one <see cref="FlagWrites"/> in the place of neighbouring writes of flags that follow from one comparison.</summary>
/// <remarks>The sign and zero flags of a result are such writes too: they compare it with zero.</remarks>
internal static class FlagMerger
{
    public static void Merge(List<Computation> sequence)
    {
        for (var start = 0; start < sequence.Count; start++)
        {
            var run = sequence.Skip(start).TakeWhile(IsFlagWrite).ToList();
            Computation? best = null;
            List<Computation> merged = [];
            foreach (var comparison in run.SelectMany(write => ComparisonsIn(write.Operands[0])))
            {
                var writes = WritesThatFollowFrom(comparison, run);
                if (writes.Count > Math.Max(1, merged.Count))
                {
                    best = comparison;
                    merged = writes;
                }
            }

            if (best is not null)
            {
                sequence.RemoveAll(merged.Contains);
                sequence.Insert(start, WriteAll(merged, best));
            }
        }
    }

    private static bool IsFlagWrite(Computation effect) =>
        effect is { Kind: OpKind.Write, Guard: null, Target: Register { Role: RegisterRole.Flag, Width: 1, Selector: null } };

    private static IEnumerable<Computation> ComparisonsIn(Computation value) => value.Kind switch
    {
        OpKind.LessSigned => [value],
        OpKind.Xor => value.Operands.SelectMany(ComparisonsIn),
        _ => [],
    };

    private static List<Computation> WritesThatFollowFrom(Computation comparison, List<Computation> run)
    {
        var writes = new List<Computation>();
        foreach (var write in run)
        {
            // The merged writes go first, so none may overtake another write of its flag.
            var isFirstOfItsFlag = run.Find(other => other.Target == write.Target) == write;
            if (isFirstOfItsFlag && writes.Count < FlagWrites.MostFlags && TruthTableOf(write.Operands[0], comparison) is not null)
            {
                writes.Add(write);
            }
        }

        return writes;
    }

    private static Computation WriteAll(List<Computation> writes, Computation comparison)
    {
        var flags = new FlagWrites.Flag[writes.Count];
        for (var i = 0; i < flags.Length; i++)
        {
            flags[i] = new FlagWrites.Flag(((Register)writes[i].Target!).Slot, TruthTableOf(writes[i].Operands[0], comparison)!.Value);
        }

        return new Computation(OpKind.Write, mask: 0)
        {
            Operands = comparison.Operands,
            SpareBits = comparison.SpareBits,
            Target = new FlagWrites(flags),
        };
    }

    /// <summary>Null unless a value is one bit that follows from comparing the operands of a signed comparison.</summary>
    private static int? TruthTableOf(Computation value, Computation comparison)
    {
        if (value is { Kind: OpKind.Constant, Immediate: <= 1 })
        {
            return (int)value.Immediate * FlagWrites.Always;
        }

        if (value is not { Mask: 1, Operands: [var left, var right] })
        {
            return null;
        }

        var a = comparison.Operands[0];
        var b = comparison.Operands[1];
        var hasSameWidth = value.SpareBits == comparison.SpareBits;
        var isWholeDifference = left is { Kind: OpKind.Subtract, Flip: 0 } && left.Mask == ulong.MaxValue >> comparison.SpareBits;
        var testsDifference = isWholeDifference && left.HasOperands(a, b) && right.IsZero;
        var table = value.Kind switch
        {
            OpKind.Equal when value.HasOperands(a, b) || testsDifference => FlagWrites.Equal,
            OpKind.LessUnsigned when value.HasOperands(a, b) => FlagWrites.LessUnsigned,
            OpKind.LessSigned when hasSameWidth && value.HasOperands(a, b) => FlagWrites.LessSigned,
            OpKind.LessSigned when hasSameWidth && value.HasOperands(b, a) => FlagWrites.GreaterSigned,
            OpKind.LessSigned when hasSameWidth && testsDifference => FlagWrites.Negative,
            OpKind.Xor => TruthTableOf(left, comparison) ^ TruthTableOf(right, comparison),
            _ => null,
        };
        return table ^ ((int)(value.Flip & 1) * FlagWrites.Always);
    }
}
