using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>Words the places, instructions and values of a running machine for people to read.</summary>
internal sealed class StateFormatter(Processor processor)
{
    private const int MostBitsShown = 256;

    private readonly MemorySpace code = processor.Machine.CodeSpace;
    private readonly Disassembler disassembler = processor.Program.Memo(processor.Image, static (_, image) => Disassembler.For(image));

    public CallFrame FrameAt(ulong address) => new((long)address, processor.Image.LabelBefore(code, address)?.Name, LocationOf(address));

    /// <summary>An address as <c>label+offset</c>, or in hex if no label comes before it.</summary>
    public string Place(MemorySpace space, ulong address)
    {
        if (processor.Image.LabelBefore(space, address) is not { } label)
        {
            return MemoryFaults.Format(space, address);
        }

        var offset = address - (ulong)label.Value;
        return offset == 0 ? label.Name : $"{label.Name}+{offset}";
    }

    /// <summary>A place in the code, with its source line if it has one.</summary>
    public string Where(ulong address)
    {
        var place = Place(code, address);
        return LocationOf(address) is { Line: > 0 } location ? $"{place} in {location}" : place;
    }

    public string Text(Instruction instruction)
    {
        // Decoded again, because the disassembler knows spellings that execution does not need.
        var start = instruction.Decoded.Address;
        var spelt = disassembler.Decode(start, at => instruction.UnitAt((long)((at - start) & code.AddressMask)));
        return disassembler.Format(spelt ?? instruction.Decoded);
    }

    /// <summary>A value in decimal and in hex.</summary>
    public string Value(ulong bits, int width) => width switch
    {
        Bits.Unbounded => UnboundedValue(bits),
        < 8 => Numerals.Decimal((long)bits),
        _ => $"{Numerals.Decimal(Bits.SignExtend(bits, width))} (0x{Numerals.Hex(bits, (width + 3) / 4)})",
    };

    /// <summary>A register's name, and what it holds now.</summary>
    public string RegisterValue(Register register) => $"{register} = {Value(processor.Peek(register), register.Width)}";

    /// <summary>What an instruction that has run changed, or nothing.</summary>
    public string Change(RecentInstruction entry)
    {
        if (!entry.HadEffect)
        {
            return string.Empty;
        }

        var effect = entry.Instruction.Ops[entry.Instruction.ShownEffect];
        if (effect.Kind == OpKind.Store)
        {
            var place = Place(effect.Space, entry.Address & effect.Space.AddressMask);
            return $"[{place}] = {Value(entry.Value, effect.Space.WidthOf(effect.Cells))}";
        }

        return $"{effect.Register} = {Value(entry.Value, effect.Register.Width)}";
    }

    /// <summary>One row of a history or trace.</summary>
    public string Row(Instruction instruction, string change)
    {
        var address = instruction.Decoded.Address;
        var line = LocationOf(address) is { Line: > 0 } location ? $"line {location.Line}" : MemoryFaults.Format(code, address);
        return $"{line,-10} {Text(instruction),-30} {change}".TrimEnd();
    }

    private SourceLocation LocationOf(ulong address) => processor.Image.SourceMap.Find(code, address)?.Location ?? SourceLocation.None;

    private string UnboundedValue(ulong bits)
    {
        // A history may outlast the large integer that it names, which then reads as zero.
        var whole = processor.DecodeInteger(bits);
        var isShown = IntegerPool.IsSmall(bits) || whole.GetBitLength() is > 0 and <= MostBitsShown;
        return isShown ? FormattableString.Invariant($"{whole}") : "a very large integer";
    }
}
