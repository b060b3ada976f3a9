using AsmDsl.Isa;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Simulation;

/// <summary>Words the places, instructions and values of a running machine for people to read.</summary>
internal sealed class StateFormatter(Processor processor)
{
    private readonly MemorySpace code = processor.Machine.CodeSpace;
    private readonly Disassembler disassembler = processor.Program.Memo(processor.Image, static (_, image) => Disassembler.For(image));

    public CallFrame FrameAt(ulong address) =>
        new((long)address, processor.Image.LabelBefore(code, address)?.Name, processor.Image.SourceMap.Find(code, address)?.Location ?? SourceLocation.None);

    /// <summary>An address as <c>label+offset</c>, or in hex if no label comes before it.</summary>
    public string Place(MemorySpace space, ulong address) => processor.Image.LabelBefore(space, address) is { } label
        ? label.Name + (address == (ulong)label.Value ? string.Empty : $"+{address - (ulong)label.Value}")
        : MemoryFaults.Format(space, address);

    /// <summary>A place in the code, with its source line if it has one.</summary>
    public string Where(ulong address) => FrameAt(address).Location is { Line: > 0 } location ? $"{Place(code, address)} in {location}" : Place(code, address);

    public string Text(Instruction instruction)
    {
        var start = instruction.Decoded.Address;
        return disassembler.Format(disassembler.Decode(start, at => instruction.UnitAt((long)((at - start) & code.AddressMask))) ?? instruction.Decoded);
    }

    /// <summary>A value in decimal and in hex.</summary>
    public string Value(ulong bits, int width)
    {
        if (width == Bits.Unbounded)
        {
            // A history may outlast the integer that it names.
            var whole = processor.DecodeInteger(bits);
            return IntegerPool.IsSmall(bits) || whole.GetBitLength() is > 0 and <= 256 ? FormattableString.Invariant($"{whole}") : "a very large integer";
        }

        return width < 8 ? Numerals.Decimal((long)bits) : $"{Numerals.Decimal(Bits.SignExtend(bits, width))} (0x{Numerals.Hex(bits, (width + 3) / 4)})";
    }

    /// <summary>What an instruction that has run changed, or nothing.</summary>
    public string Change(RecentInstruction entry) => !entry.HadEffect ? string.Empty : entry.Instruction.Ops[entry.Instruction.Shown] switch
    {
        { Kind: OpKind.Store } store => $"[{Place(store.Space, entry.Address & store.Space.AddressMask)}] = {Value(entry.Value, store.Space.WidthOf(store.Cells))}",
        var write => $"{write.Register} = {Value(entry.Value, write.Register.Width)}",
    };

    /// <summary>One row of a history or trace.</summary>
    public string Row(Instruction instruction, string change)
    {
        var address = instruction.Decoded.Address;
        var line = FrameAt(address).Location is { Line: > 0 } location ? $"line {location.Line}" : MemoryFaults.Format(code, address);
        return $"{line,-10} {Text(instruction),-30} {change}".TrimEnd();
    }
}
