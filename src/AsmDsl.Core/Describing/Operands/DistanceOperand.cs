using AsmDsl.Assembling;
using AsmDsl.Describing.Styles;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Operands;

/// <summary>An address that is stored as its distance from an instruction or a field. Distances wrap round the memory.</summary>
internal sealed class DistanceOperand : RelativeOperand
{
    private readonly Steps steps;
    private readonly string origin;
    private readonly int fieldCells;
    private readonly long addressMask;
    private readonly LiteralPool? pool;

    public DistanceOperand(string name, OperandOptions options, Steps steps, InstructionSet set, LiteralPool? pool, string summary)
        : base(name, options.Width, steps.Range, summary)
    {
        this.steps = steps;
        this.pool = pool;
        origin = options.Origin;
        fieldCells = (int)Bits.AlignUp(Width, set.UnitBits) / set.CellBits;
        addressMask = (long)set.Space.AddressMask;
    }

    public override object? Read(Scanner scanner) => BracketedValues.ReadOther(scanner);

    public override object Bind(Layout layout, Argument argument) => pool?.Add(layout, argument) ?? base.Bind(layout, argument);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = 0;
        var size = addressMask + 1;
        if (value.Number < -size || value.Number > addressMask)
        {
            return DoesNotFit(value, 0, addressMask);
        }

        var direct = value.Number - OriginOf(value.Site);
        var distance = direct >= Minimum && direct <= Maximum ? direct : Minimum + ((direct - Minimum) & addressMask);
        if (distance > Maximum)
        {
            var reach = $"{Numerals.Decimal(Minimum)} to {Numerals.Decimal(Maximum)}";
            var message = $"the target is {Numerals.Decimal(direct)} addresses away, but {value.Mnemonic} reaches {reach}{AdviceClause()}";
            return new Problem(Rules.OutOfReach, message);
        }

        var bits = steps.Encode(distance);
        raw = bits.GetValueOrDefault();
        return bits is null ? MisalignedTarget(value, (int)Math.Abs(steps.Factor)) : null;
    }

    public override long Decode(ulong raw, in FieldSite site) => (OriginOf(site) + steps.Decode(raw)) & addressMask;

    private long OriginOf(in FieldSite site) => origin switch
    {
        "here" => site.Address,
        "next" => site.NextAddress,
        _ => site.UnitAddress + fieldCells,
    };
}
