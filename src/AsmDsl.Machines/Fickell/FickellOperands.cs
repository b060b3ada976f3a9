using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;

namespace AsmDsl.Machines.Fickell;

/// <summary>A register, which source writes as a number or an equated label.</summary>
internal sealed class FickellRegisterOperand(string name, RegisterClass registers, string summary) : RegisterOperand(name, 3, registers, summary)
{
    /// <summary>Whether 0 may be written, to mean no register.</summary>
    public bool MayBeNone { get; init; }

    public override object? Read(Scanner scanner) => scanner.Dialect.ReadExpression(scanner);

    // The names that dumps and disassembly use are understood too, unless the program has labels of those names.
    public override object Bind(Layout layout, Argument argument) =>
        argument.Value is NameExpr label && layout.Symbols.Find(label.Name)?.Value is null && Class.Find(label.Name, 0, label.Name.Length) is { } register
            ? register
            : base.Bind(layout, argument);

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return FickellNumber.RequireAbsolute(value, "register") ?? (MayBeNone && value.Number == 0 ? null : problem);
    }
}

/// <summary>A field that holds a plain number, and no other bits than those in its range.</summary>
internal sealed class FickellNumber(string name, int width, long minimum, long maximum, string summary) : ValueOperand(name, width, minimum, maximum, summary)
{
    public static Problem? RequireAbsolute(in FieldValue value, string what) => value.Source is NumberExpr || Relocation.Of(value.Source).IsAbsolute
        ? null
        : new Problem(Rules.IllegalOperand, $"{value.Mnemonic}'s {what} must be a number or an equated label, and this is an address");

    public override bool Accepts(ulong raw) => (long)raw >= Minimum && (long)raw <= Maximum;

    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        return RequireAbsolute(value, Summary) ?? problem;
    }
}

/// <summary>A word of data: signed in decimal, and any 32 bits otherwise.</summary>
internal sealed class FickellWord(string summary) : ValueOperand("value", 32, int.MinValue, int.MaxValue, summary)
{
    public override Problem? Encode(in FieldValue value, out ulong raw)
    {
        var problem = base.Encode(value, out raw);
        var isBits = value.Source is not NumberExpr { Notation: Notation.Decimal } && value.Number is >= 0 and <= uint.MaxValue;
        return Relocation.Of(value.Source).IsAbsolute
            ? isBits ? null : problem
            : new Problem(Rules.IllegalOperand, $"{value.Mnemonic}'s {Summary} must be a number; for an address, use ADC");
    }
}

/// <summary>A word that holds an address, or a sum of addresses.</summary>
internal sealed class FickellAddressConstant(long minimum, long maximum, string summary) : ValueOperand("address", 32, minimum, maximum, summary), IRelocatable
{
    public static FickellAddressConstant Sum { get; } = new(short.MinValue, ushort.MaxValue, "16-bit result");

    public CellField Field { get; } = new(0, 1, uint.MaxValue);
}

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
        if (terms.IsAbsolute && value.Source is not NumberExpr { Notation: Notation.BitPattern } && raw >= FickellCpu.PageSize)
        {
            return DoesNotFit(value, 0, FickellCpu.PageSize - 1);
        }

        // Counting from a label, or from the star, must not leave its page.
        if (terms is { Places: [({ Address: { } start } section, 1)], Externals: [] } && (terms.Constant < 0 || terms.Constant > section.Length))
        {
            var onPage = value with { Number = (start % FickellCpu.PageSize) + terms.Constant };
            if (onPage.Number is < 0 or >= FickellCpu.PageSize)
            {
                return DoesNotFit(onPage, 0, FickellCpu.PageSize - 1);
            }
        }

        return base.Encode(value, out raw) ?? (IsCode && value.Number >= FickellCpu.PageSize
            ? new Problem(Rules.PageFault,
                $"{value.Mnemonic} goes to {FickellCpu.Describe(value.Number)}, but code runs only on page 0; move it there, or bring its page in with SWP")
            : null);
    }

    // Without a label, only hex can name another page.
    public override string Format(long value, Disassembler disassembler)
    {
        var hex = disassembler.FormatHex((ulong)value);
        var text = IsAddress ? disassembler.FormatAddress(value) : hex;
        return text == hex && value < FickellCpu.PageSize ? disassembler.FormatNumber(value) : text;
    }
}

/// <summary>A constant that is pooled after the program. The fields hold its address.</summary>
internal sealed class FickellLiteral() : FickellAddress("value", "the constant")
{
    private static readonly FickellWord Word = new("32-bit literal");

    public override string Expected => "a number";

    // Here a word that starts with a letter may be hex too.
    public override object? Read(Scanner scanner) => FickellDialect.ReadSuffixed(scanner) ?? base.Read(scanner);

    public override object Bind(Layout layout, Argument argument) => layout.Literal(Word, argument with { Payload = layout.Bind(argument.Value) });
}

/// <summary>Up to four characters in single quotes.</summary>
internal sealed class FickellCharacters() : StringOperand("characters", "one to four characters")
{
    public override string Expected => "one to four characters in single quotes";
}
