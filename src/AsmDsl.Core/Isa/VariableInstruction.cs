using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>Gives one meaning to an instruction whose operand the program keeps rewriting, as machines without index registers must.</summary>
internal static class VariableInstruction
{
    private static readonly FaultSite OtherBitsChanged = new(FaultKind.IllegalInstruction, _ => "the instruction has become another");

    /// <summary>
    /// IR that reads the instruction from memory each time, and faults if it has become another. A plain field that holds some of
    /// <paramref name="changedBits"/> may vary freely, and comes out as <c>FreeBits</c>. Null unless the instruction is one unit long.
    /// </summary>
    public static (IrBlock Block, ulong FreeBits)? Lift(DecodedInstruction instruction, ulong unit, ulong changedBits)
    {
        var (set, form) = (instruction.Instructions, instruction.Form);
        if (instruction.Length != set.UnitCells || set.CellBits >= 64)
        {
            return null;
        }

        foreach (var piece in form.Pattern!.Pieces)
        {
            var low = set.UnitBits - piece.Offset - piece.Width;
            var mask = Bits.Mask(piece.Width) << low;
            if (piece.Operand is not ValueOperand operand || piece.Width != operand.Width || (changedBits & mask) == 0)
            {
                continue;
            }

            var e = Fetching(mask, out var word);
            if (Decode(operand, word.Slice(low, piece.Width), instruction.SiteOf(instruction.Fields[form.IndexOf(operand)]), set.WordWidth) is { } value)
            {
                e.Variable = (operand, value);
                form.Meaning!(e);
                if (!e.DependsOnVariable)
                {
                    return (e.Finish(), mask);
                }
            }
        }

        var exact = Fetching(0, out _);
        form.Meaning!(exact);
        return (exact.Finish(), 0);

        InstructionBuilder Fetching(ulong freeBits, out Value word)
        {
            var e = new InstructionBuilder(instruction);
            word = e.Load(set.Space, e.Here, set.UnitCells);
            e.FaultIf((word & (long)~freeBits).IsNot((long)(unit & ~freeBits)), OtherBitsChanged);
            return e;
        }
    }

    /// <summary>The operand's value as a multiple of its field, signed or not, plus a constant; null if it is nothing so simple.</summary>
    private static Value? Decode(ValueOperand operand, Value field, FieldSite site, int width)
    {
        var (start, top) = (operand.Decode(0, site), 1UL << (operand.Width - 1));
        var step = operand.Decode(1, site) - start;
        ulong[] probes = [2, top - 1, top, top + 1, Bits.Mask(operand.Width)];
        return !Array.TrueForAll(probes, operand.Accepts) ? null
            : Follows(raw => (long)raw) ? (field.Resize(width) * step) + start
            : Follows(raw => Bits.SignExtend(raw, operand.Width)) ? (field.SignExtend(width) * step) + start
            : default(Value?);

        bool Follows(Func<ulong, long> extend) =>
            Array.TrueForAll(probes, raw => ((ulong)(operand.Decode(raw, site) - start - (extend(raw) * step)) & Bits.Mask(width)) == 0);
    }
}
