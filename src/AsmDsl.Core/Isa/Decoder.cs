using AsmDsl.Semantics;

namespace AsmDsl.Isa;

/// <summary>Finds the instruction that some cells hold.</summary>
/// <remarks>
/// It undoes what <see cref="Assembling.Encoder"/> does, and a pattern's head means the same here. Units are fetched only when a
/// pattern needs them, and once each. The fields hold the state of one decoding, so a decoder serves one thread.
/// </remarks>
/// <param name="instructions">The instruction set.</param>
/// <param name="readUnit">Reads the <see cref="InstructionSet.UnitCells"/> cells at an address as one value.</param>
internal sealed class Decoder(InstructionSet instructions, Func<ulong, ulong> readUnit)
{
    private readonly BitString bits = new();
    private ulong address;
    private bool isCanonical;

    /// <summary>The real instruction at an address, or null if the cells hold none. Reads no further than it must.</summary>
    public DecodedInstruction? Decode(ulong at) => Decode(at, instructions.Executable);

    /// <summary>The first of <paramref name="candidates"/> that the cells at an address match.</summary>
    public DecodedInstruction? Decode(ulong at, IReadOnlyList<Form> candidates)
    {
        address = at;
        bits.Clear();
        var first = Read(0, instructions.UnitBits);
        for (var i = 0; i < candidates.Count; i++)
        {
            var form = candidates[i];
            if ((first & form.FirstUnitMask) != form.FirstUnitValue)
            {
                continue;
            }

            var end = 0;
            isCanonical = true;
            if (Match(form, 0, 0, ref end) is { } fields)
            {
                return new DecodedInstruction(instructions, form, at, end / instructions.CellBits, fields, isCanonical);
            }
        }

        return null;
    }

    /// <summary>Matches a pattern whose head is given, and whose rest starts at bit <paramref name="end"/>, which it moves on.</summary>
    private DecodedField[]? Match(Template template, ulong head, int headWidth, ref int end)
    {
        var pattern = template.Pattern!;
        var origin = end - headWidth;
        var fields = new DecodedField[template.Operands.Count];
        var canonical = true;
        foreach (var piece in pattern.Pieces)
        {
            var inHead = piece.Offset < headWidth;
            var found = inHead
                ? (head >> (headWidth - piece.Offset - piece.Width)) & Bits.Mask(piece.Width)
                : Read(origin + piece.Offset, piece.Width);
            if (piece.Operand is null)
            {
                if (found != piece.Value && !piece.IsIgnored)
                {
                    return null;
                }

                canonical &= found == piece.Value;
                continue;
            }

            ref var field = ref fields[template.IndexOf(piece.Operand)];
            var earlierBits = (field.Raw >> piece.LowBit) & Bits.Mask(piece.Width);
            if (piece.IsRepeat && earlierBits != found)
            {
                return null;
            }

            field = field with { Raw = field.Raw | (found << piece.LowBit), BitOffset = inHead ? 0 : origin + piece.Offset };
        }

        end = origin + pattern.Width;
        for (var i = 0; i < fields.Length; i++)
        {
            if (!MatchOperand(template.Operands[i], ref fields[i], ref end))
            {
                return null;
            }
        }

        isCanonical &= canonical;
        return fields;
    }

    private bool MatchOperand(Operand operand, ref DecodedField field, ref int end)
    {
        if (operand is not ModeOperand choice)
        {
            return operand.Accepts(field.Raw);
        }

        foreach (var mode in choice.Decodable)
        {
            var modeEnd = end;
            if (Match(mode, field.Raw, choice.Width, ref modeEnd) is { } parts)
            {
                field = field with { Mode = mode, Parts = parts };
                end = modeEnd;
                return true;
            }
        }

        return false;
    }

    private ulong Read(int offset, int width)
    {
        while (bits.Length < offset + width)
        {
            var next = (address + (ulong)(bits.Length / instructions.CellBits)) & instructions.Space.AddressMask;
            var unit = readUnit(next);
            bits.Write(bits.Length, instructions.UnitBits, instructions.Digits > 0 ? DecimalDigits.Of(unit, instructions.Digits) : unit);
        }

        return bits.Read(offset, width);
    }
}
