using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>Gives one meaning to an instruction whose operand the program rewrites, as machines without index registers must.</summary>
internal static class VariableInstruction
{
    private static readonly FaultSite OtherBitsChanged = new(FaultKind.IllegalInstruction, _ => "the instruction has become another");

    /// <summary>
    /// IR that reads the instruction from memory each time, and faults if it has become another. A plain field that holds some of
    /// <paramref name="changedBits"/> may vary freely, and comes out as <c>FreeBits</c>. Null unless the instruction is one unit long.
    /// </summary>
    public static (IrBlock Block, ulong FreeBits)? Lift(DecodedInstruction instruction, ulong unit, ulong changedBits)
    {
        var set = instruction.Instructions;
        var form = instruction.Form;
        if (instruction.Length != set.UnitCells || set.CellBits >= 64)
        {
            return null;
        }

        foreach (var piece in form.Pattern!.Pieces)
        {
            if (piece.Operand is not ValueOperand operand || piece.Width != operand.Width || set.Digits > 0)
            {
                continue;
            }

            var lowBit = set.UnitBits - piece.Offset - piece.Width;
            var mask = Bits.Mask(piece.Width) << lowBit;
            if ((changedBits & mask) != 0 && LiftWithFreeOperand(instruction, unit, operand, lowBit) is { } block)
            {
                return (block, mask);
            }
        }

        var exact = new InstructionBuilder(instruction);
        FetchAndCheck(exact, unit, freeBits: 0);
        form.Meaning!(exact);
        return (exact.Finish(), 0);
    }

    /// <summary>IR that takes an operand from memory; null if the operand is not linear, or the meaning decides on its bits.</summary>
    private static IrBlock? LiftWithFreeOperand(DecodedInstruction instruction, ulong unit, ValueOperand operand, int lowBit)
    {
        var builder = new InstructionBuilder(instruction);
        var word = FetchAndCheck(builder, unit, Bits.Mask(operand.Width) << lowBit);
        var site = instruction.SiteOf(instruction.Fields[instruction.Form.IndexOf(operand)]);
        if (DecodeLinear(operand, word.Slice(lowBit, operand.Width), site, instruction.Instructions.WordWidth) is not { } value)
        {
            return null;
        }

        builder.Variable = (operand, value);
        instruction.Form.Meaning!(builder);
        return builder.DependsOnVariable ? null : builder.Finish();
    }

    /// <summary>Loads the instruction, and faults if it differs from <paramref name="unit"/> outside the free bits.</summary>
    private static Value FetchAndCheck(InstructionBuilder builder, ulong unit, ulong freeBits)
    {
        var set = builder.Instruction.Instructions;
        var word = builder.Load(set.Space, builder.Here, set.UnitCells);
        builder.FaultIf((word & (long)~freeBits).IsNot((long)(unit & ~freeBits)), OtherBitsChanged);
        return word;
    }

    /// <summary>The operand's value as a multiple of its field, signed or not, plus a constant; null if it is nothing so simple.</summary>
    private static Value? DecodeLinear(ValueOperand operand, Value field, FieldSite site, int width)
    {
        // An operand decodes itself in C#, so the line through 0 and 1 is tested at the values where a sign or a wrap would show.
        var start = operand.Decode(0, site);
        var step = operand.Decode(1, site) - start;
        var signBit = 1UL << (operand.Width - 1);
        ulong[] probes = [2, signBit - 1, signBit, signBit + 1, Bits.Mask(operand.Width)];
        if (!Array.TrueForAll(probes, operand.Accepts))
        {
            return null;
        }

        if (Array.TrueForAll(probes, raw => IsOnLine(raw, (long)raw)))
        {
            return (field.Resize(width) * step) + start;
        }

        if (Array.TrueForAll(probes, raw => IsOnLine(raw, Bits.SignExtend(raw, operand.Width))))
        {
            return (field.SignExtend(width) * step) + start;
        }

        return null;

        bool IsOnLine(ulong raw, long extended)
        {
            var error = operand.Decode(raw, site) - (start + (extended * step));
            return ((ulong)error & Bits.Mask(width)) == 0;
        }
    }
}
