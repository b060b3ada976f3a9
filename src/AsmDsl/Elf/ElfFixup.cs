using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Elf;

/// <summary>A relocation from an ELF object: a field that is filled in once the linker has placed everything.</summary>
internal sealed class ElfFixup(Section section, long offset, ElfRelocationKind kind, Expr value, SourceSpan span)
    : Fixup(section, offset, span)
{
    public ElfRelocationKind Kind => kind;

    /// <summary>The field as source would have written it, so that it can go into another object file.</summary>
    public override IEnumerable<(Operand Operand, Argument Argument)> Fields
    {
        get
        {
            // A branch's operand subtracts the field's address by itself.
            var whole = kind switch
            {
                { IsBranch: true } => value + new NumberExpr(kind.Bias),
                { IsRelative: true } => value - new PlaceExpr(Section, Offset),
                _ => value,
            };
            var written = kind.Function is null ? whole : UnaryExpr.Of(kind.Function, whole);
            var operand = kind.IsBranch
                ? new RelativeOperand("target", kind.Width, RelativeTo.Instruction, 1 << kind.Shift, 32, "target")
                : ValueOperand.Either("value", kind.Width, "value");
            return [(operand, new Argument(written, Span))];
        }
    }

    public override bool Apply(Encoder encoder)
    {
        if (encoder.Evaluator.Evaluate(value, Span) is not { } known)
        {
            return false;
        }

        var address = Section.Address.GetValueOrDefault() + Offset;
        if (kind.FieldFor(kind.IsRelative ? known - address : known) is not { } field)
        {
            var number = $"0x{Numerals.Hex((ulong)known & Bits.Mask(32))}";
            var place = $"{Section.Name}+0x{Numerals.Hex((ulong)Offset)}";
            encoder.Diagnostics.Report(Rules.OutOfRange, Span, $"{number} does not fit the {kind.Width}-bit field at {place}");
            return false;
        }

        kind.Put(Section.Cells, Offset, field);
        return true;
    }
}
