using AsmDsl.Assembling;
using AsmDsl.Isa;

namespace AsmDsl.Linking;

/// <summary>
/// A value that an operand checks once it is known. If the operand is <see cref="IRelocatable"/> and <paramref name="patches"/> is set,
/// the value replaces that field and the bits around it stay, as a relocation record asks.
/// </summary>
internal sealed class FieldFixup(
    Section section, long offset, ValueOperand operand, Argument argument, string mnemonic, bool patches = true)
    : Fixup(section, offset, argument.Span)
{
    private readonly CellField? place = patches ? (operand as IRelocatable)?.Field : null;

    public override IEnumerable<(Operand Operand, Argument Argument)> Fields => place is null ? [] : [(operand, argument)];

    public override bool Apply(Encoder encoder)
    {
        if (encoder.Evaluator.Evaluate(argument.Value, argument.Span) is not { } number)
        {
            return false;
        }

        var address = Section.Address.GetValueOrDefault() + Offset;
        var length = place is null ? 0 : place.Offset + place.Cells;
        var site = new FieldSite(address, length, address, Context: null);
        if (operand.Encode(new FieldValue(number, argument.Value, mnemonic, site), out var raw) is { } problem)
        {
            encoder.Diagnostics.Report(problem, argument.Span);
            return false;
        }

        place?.Write(Section.Cells, Offset, raw);
        return true;
    }
}
