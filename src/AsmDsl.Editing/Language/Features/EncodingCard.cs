using AsmDsl.Analysis;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>Shows what a statement became: its addresses, its cells in hex, its instructions and their fields.</summary>
internal sealed class EncodingCard(Image image)
{
    private const int MostInstructions = 16;
    private const int MostWithFields = 3;
    private const int MostDataCells = 16;

    private readonly InstructionSet instructions = image.Machine.Instructions;
    private readonly ImageDecoder decoder = new(image);
    private readonly Disassembler disassembler = Disassembler.For(image);

    public string? Describe(List<Placement> placements, bool isMacro)
    {
        var shown = placements.FindAll(placement => placement.Kind is not (ContentKind.Unknown or ContentKind.Padding));
        if (shown.Count == 0)
        {
            return null;
        }

        var decoded = shown.SelectMany(InstructionsOf).Take(MostInstructions + 1).ToList();
        var rows = shown.SelectMany(RowsOf).Take(MostInstructions + 1).Select((row, index) => index < MostInstructions ? row : "...");
        var isExpansion = isMacro || decoded.Count > 1 || shown[0].Form?.Kind == FormKind.Synthetic;
        var fields = decoded.Count <= MostWithFields ? decoded.Select(FieldsOf) : [];
        return Markdown.Paragraphs([isExpansion ? "Expands to:" : null, Markdown.Block(string.Join('\n', rows)), .. fields]);
    }

    /// <summary>The named runs of a pattern's bits. An operand with modes shows those of the mode that it has.</summary>
    private static IEnumerable<(string Name, int Width)> RunsOf(Template template, DecodedField[] fields, int width)
    {
        foreach (var piece in template.Pattern!.Pieces.Where(piece => piece.Offset < width))
        {
            var field = piece.Operand is null ? default : fields[template.IndexOf(piece.Operand)];
            var isWholeMode = field.Mode is not null && piece.Width == piece.Operand!.Width && field.Mode.Pattern!.Width >= piece.Width;
            if (!isWholeMode)
            {
                yield return (piece.Operand?.Name ?? (piece.IsIgnored ? "unused" : "op"), Math.Min(piece.Width, width - piece.Offset));
                continue;
            }

            foreach (var (name, bits) in RunsOf(field.Mode!, field.Parts!, piece.Width))
            {
                yield return (name == "op" ? "mode" : name, bits);
            }
        }
    }

    private IEnumerable<DecodedInstruction> InstructionsOf(Placement placement)
    {
        var address = (ulong)placement.Address;
        var end = placement.Kind == ContentKind.Instruction ? address + (ulong)placement.Length : address;
        while (address < end && decoder.Decode(address) is { } instruction)
        {
            yield return instruction;
            address += (ulong)instruction.Length;
        }
    }

    private IEnumerable<string> RowsOf(Placement placement)
    {
        var space = placement.Section.Space;
        var address = (ulong)placement.Address;
        if (placement.Kind == ContentKind.Instruction)
        {
            return InstructionsOf(placement).Select(RowOf);
        }

        var unit = space.CellBits == 8 ? "byte" : "word";
        var size = $"{Numerals.Decimal(placement.Length)} {unit}{(placement.Length == 1 ? string.Empty : "s")}";
        if (placement.Kind == ContentKind.Reserved)
        {
            return [$"{AddressOf(space, address)}  {size}, reserved"];
        }

        var cells = Enumerable.Range(0, (int)Math.Min(placement.Length, MostDataCells))
            .Select(index => Hex(image.CellAt(space, address + (ulong)index), space.CellBits));
        var more = placement.Length > MostDataCells ? " ..." : string.Empty;
        return [$"{AddressOf(space, address)}  {string.Join(' ', cells)}{more}  ({size})"];
    }

    private string RowOf(DecodedInstruction instruction)
    {
        var space = instructions.Space;
        var bits = space.CellBits == Bits.Unbounded ? Bits.Unbounded : instructions.UnitBits;
        var hex = string.Join(bits == 8 ? string.Empty : " ", UnitsOf(instruction).Select(unit => Hex(unit, bits)));
        var asPeopleWrite = disassembler.Decode(instruction.Address, UnitAt) ?? instruction;
        return $"{AddressOf(space, instruction.Address)}  {hex}  {disassembler.Format(asPeopleWrite)}";
    }

    private static string AddressOf(MemorySpace space, ulong address) => space.FormatAddress(address) + ":";

    /// <summary>A cell that holds any integer has no width to fill, and is shown in decimal.</summary>
    private string Hex(ulong value, int bits) => bits switch
    {
        Bits.Unbounded => disassembler.FormatNumber((long)value, isUnbounded: true),
        _ when instructions.Digits > 0 => instructions.Space.FormatCell(value),
        _ => Numerals.Hex(value, (bits + 3) / 4),
    };

    private ulong UnitAt(ulong address) => image.SegmentAt(instructions.Space, address)?.Read(address, instructions.UnitCells) ?? 0;

    private IEnumerable<ulong> UnitsOf(DecodedInstruction instruction) => Enumerable.Range(0, instruction.Length / instructions.UnitCells)
        .Select(index => UnitAt(instruction.Address + (ulong)(index * instructions.UnitCells)));

    /// <summary>The fields side by side, each with its name above its bits.</summary>
    private string FieldsOf(DecodedInstruction instruction)
    {
        var bits = string.Concat(UnitsOf(instruction).Select(BitsOf));
        var columns = new List<(string Name, string Bits)>();
        var offset = 0;
        foreach (var (name, width) in RunsOf(instruction.Form, instruction.Fields, bits.Length))
        {
            columns.Add((name, Field(bits.Substring(offset, width))));
            offset += width;
        }

        columns.AddRange(bits[offset..].Chunk(instructions.UnitBits).Select(unit => ("extension", Field(new string(unit)))));
        var names = string.Join(' ', columns.Select(column => column.Name.PadRight(column.Bits.Length)));
        var values = string.Join(' ', columns.Select(column => column.Bits.PadRight(column.Name.Length)));
        return Markdown.Block($"{names.TrimEnd()}\n{values.TrimEnd()}");
    }

    private string BitsOf(ulong unit) =>
        Numerals.Binary(instructions.Digits > 0 ? DecimalDigits.Of(unit, instructions.Digits) : unit, instructions.UnitBits);

    /// <summary>Nobody wants to count 64 bits, so a field that wide is a number. A decimal field is its digits.</summary>
    private string Field(string bits) => bits.Length switch
    {
        64 => Numerals.Decimal(Convert.ToInt64(bits, 2)),
        _ when instructions.Digits > 0 => Numerals.Hex(Convert.ToUInt64(bits, 2), bits.Length / DecimalDigits.BitsPerDigit),
        _ => bits,
    };
}
