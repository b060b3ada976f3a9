using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Machines.Fickell;

/// <summary>The page and S fields. A label carries its page; a number is on page 0, unless it is in hex.</summary>
internal class FickellAddress : ValueOperand, IRelocatable
{
    public static readonly CellField PageAndS = new(0, 1, 0x30FFF);

    public FickellAddress(string name = "address", string summary = "address")
        : base(name, 14, 0, FickellCpu.MemorySize - 1, summary) => IsAddress = true;

    /// <summary>Whether execution goes there, which it can only on page 0.</summary>
    public bool IsCode { get; init; }

    public CellField Field => PageAndS;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        raw = (ulong)value.Number;
        var terms = Relocation.Of(value.Source);
        var isPlainNumber = terms.IsAbsolute && value.Source is not NumberExpr { Notation: Notation.BitPattern };
        if (isPlainNumber && raw >= FickellCpu.PageSize)
        {
            return DoesNotFit(value, 0, FickellCpu.PageSize - 1);
        }

        // Counting from a label, or from the star, must not leave its page.
        if (terms is { Places: [({ Address: { } start } section, 1)], Externals: [] }
            && (terms.Constant < 0 || terms.Constant > section.Length))
        {
            var onPage = value with { Number = (start % FickellCpu.PageSize) + terms.Constant };
            if (onPage.Number is < 0 or >= FickellCpu.PageSize)
            {
                return DoesNotFit(onPage, 0, FickellCpu.PageSize - 1);
            }
        }

        var leavesPageZero = IsCode && value.Number >= FickellCpu.PageSize;
        return base.Encode(value, out raw) ?? (leavesPageZero ? OffPageZero(value) : null);
    }

    // Without a label, only hex can name another page.
    public override string Format(long value, Disassembler disassembler)
    {
        var hex = disassembler.FormatHex((ulong)value);
        var text = IsAddress ? disassembler.FormatAddress(value) : hex;
        return text == hex && value < FickellCpu.PageSize ? disassembler.FormatNumber(value) : text;
    }

    private static Problem OffPageZero(in FieldValue value) => new(
        Rules.PageFault,
        $"{value.Mnemonic} goes to {FickellCpu.Describe(value.Number)}, but code runs only on page 0; "
            + "move it there, or bring its page in with SWP");
}
