using AsmDsl.Describing.Reading;
using AsmDsl.Describing.Tables;
using AsmDsl.Isa;
using AsmDsl.Semantics;

namespace AsmDsl.Describing.State;

/// <summary>Reads <c>word</c>, <c>unit</c> and <c>delay slots</c>, and makes the empty table of instructions.</summary>
internal static class UnitReader
{
    private const int MostDigits = 15;

    /// <summary>Says whether the size of a unit is known, without which no row can be checked.</summary>
    public static bool Read(Description description)
    {
        var firstRegister = description.Registers.All.FirstOrDefault(each => each.Role is RegisterRole.General or RegisterRole.Zero);
        description.WordWidth = firstRegister?.Width ?? description.Data.Space.CellBits;
        description.Read(description.Single("word"), tokens => description.WordWidth = tokens.Width(Bits.MaxWidth));
        var delay = description.Single("delay");
        description.Read(delay, tokens => tokens.OneOf("slots", "slot"));

        (int Cells, int Digits) unit = (1, 0);
        var isKnown = description.Read(description.Single("unit"), tokens => unit = ReadUnit(description.Code, tokens));
        var addressWidth = Math.Max(description.WordWidth, description.Spaces.Max(space => space.AddressBits));
        description.Code.Space.Digits = unit.Digits;
        description.Instructions = new InstructionSet(description.Code.Space, unit.Cells, addressWidth)
        {
            HasDelaySlots = delay is not null,
        };
        return isKnown;
    }

    /// <summary>
    /// Where every instruction has the same several bytes, a missing <c>unit</c> is likely an oversight. It would silently change the
    /// order of the bytes, and what a skip or a delay slot covers.
    /// </summary>
    public static void RequireIfInDoubt(Description description, List<RowBits> rows)
    {
        var hasOnlyBytes = description.Code.Space.CellBits == 8 && description.LinesOf("unit").Count == 0;
        var hasModes = description.LinesOf("modes").Count > 0;
        if (hasOnlyBytes && !hasModes && rows.Select(row => row.Pattern.Width).Distinct().ToList() is [(16 or 32 or 64) and var width])
        {
            description.ReportMissing(
                $"'unit {width} bits', since all of its instructions have that size; if they are only strings of bytes, 'unit 8 bits'");
        }
    }

    private static (int Cells, int Digits) ReadUnit(DescribedMemory code, TokenReader tokens)
    {
        var first = tokens.Current.Span;
        var size = (int)tokens.Number("the size of a unit", 1, Bits.MaxWidth);
        var cellBits = code.Space.CellBits;
        if (tokens.OneOf("bits", "digits") == "digits")
        {
            var fits = size <= MostDigits && Math.Pow(10, size) - 1 <= Bits.Mask(cellBits);
            return fits ? (1, size) : throw Refuse($"a unit has up to {MostDigits} digits, which must fit a cell of {cellBits} bits");
        }

        int[] sizes = [.. ((int[])[1, 2, 4, 8]).Where(cells => cells <= code.MostCells).Select(cells => cells * cellBits)];
        return sizes.Contains(size) ? (size / cellBits, 0) : throw Refuse($"with these cells a unit has {string.Join(" or ", sizes)} bits");

        DescriptionException Refuse(string message) => DescriptionException.Impossible(tokens.Since(first), message);
    }
}
