using AsmDsl.Isa;
using AsmDsl.Machines;
using AsmDsl.Semantics;

namespace AsmDsl.Tests.AllMachines;

public sealed class MachineTableTests
{
    public static TheoryData<string> Machines => [.. MachineCatalogue.Ids];

    [Theory]
    [MemberData(nameof(Machines))]
    public void TheCatalogueAndTheMachineAgreeOnItsId(string id) => Assert.Equal(id, MachineCatalogue.Find(id)!.Id);

    [Theory]
    [MemberData(nameof(Machines))]
    public void PatternsAccountForEveryBit(string id)
    {
        var set = MachineCatalogue.Find(id)!.Instructions;

        Assert.All(set.Forms.Where(form => form.Pattern is not null), form =>
        {
            Assert.True(form.Pattern!.Width > 0 && form.Pattern.Width % set.UnitBits == 0, $"{form} has {form.Pattern.Width} bits");
            CheckFields(form, set);
        });
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void EncodingsOverlapOnlyWhereTheTableSaysSo(string id)
    {
        var encodings = new Encodings(id);
        var forms = encodings.Set.Executable;

        var overlaps =
            from i in Enumerable.Range(0, forms.Count)
            let first = forms[i]
            from second in forms.Skip(i + 1)
            where !first.IsSpecialCase && ((first.FirstUnitValue ^ second.FirstUnitValue) & first.FirstUnitMask & second.FirstUnitMask) == 0
            where Enumerable.Range(0, 40)
                .Select(_ => encodings.Candidate(first, second))
                .Any(units => encodings.Decode(units, [first]) is not null && encodings.Decode(units, [second]) is not null)
            select $"{first} / {second}";

        Assert.Empty(overlaps);
    }

    [Theory]
    [MemberData(nameof(Machines))]
    public void EveryInstructionDecodesAndItsMeaningLifts(string id)
    {
        var encodings = new Encodings(id);

        Assert.All(encodings.Set.Executable, form =>
        {
            var samples = encodings.Of(form, 12);
            Assert.True(samples.Count > 0, $"no bits decode as {form}");
            samples.ForEach(sample => Assert.Null(Record.Exception(sample.Decoded.Lift)));
        });
    }

    private static void CheckFields(Template template, InstructionSet set)
    {
        var pieces = template.Pattern!.Pieces;
        Assert.All(pieces, piece => Assert.True(
            piece.Operand is null ? piece.Value <= Bits.Mask(piece.Width) : template.Operands.Contains(piece.Operand),
            $"{template} has a bad piece at bit {piece.Offset}"));
        foreach (var operand in template.Operands)
        {
            var placed = pieces.Where(piece => piece.Operand == operand).Aggregate(0UL, (bits, piece) => bits | (Bits.Mask(piece.Width) << piece.LowBit));
            Assert.True(placed == Bits.Mask(operand.Width), $"{template} places bits {placed:X} of {operand.Name}, which has {operand.Width}");
            foreach (var mode in operand is ModeOperand modes ? modes.Modes : [])
            {
                var extra = mode.Pattern!.Width - operand.Width;
                Assert.True(extra >= 0 && extra % set.UnitBits == 0, $"the mode {mode.Name} of {template} adds {extra} bits");
                CheckFields(mode, set);
            }
        }
    }
}
