using System.Globalization;
using System.Numerics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>Reads what commands take as values and addresses: sums of numbers, characters, labels and registers.</summary>
internal sealed class Expressions(Processor processor)
{
    private readonly Machine machine = processor.Machine;

    public static bool IsPc(string word) => word.TrimStart('%', '$').Equals("pc", StringComparison.OrdinalIgnoreCase);

    /// <summary>The register that a word names, unless a label has that name.</summary>
    public Register? FindRegister(string word) =>
        processor.Image.FindSymbol(word) is null && !word.All(char.IsAsciiDigit) ? RegisterNames.Find(machine, word) : null;

    public BigInteger Number(string text) => Evaluate(text).Value;

    /// <summary>An address, in the space of the label that it starts from, or else in the usual one.</summary>
    public (MemorySpace Space, ulong Address) Address(string text, MemorySpace usual)
    {
        var (value, labelled) = Evaluate(text);
        var space = labelled ?? usual;
        return value >= 0 && value <= space.AddressMask
            ? (space, (ulong)value)
            : throw new UsageException($"expected an address from 0 to {MemoryFaults.Format(space, space.AddressMask)}, but '{text}' is {value}");
    }

    /// <summary>The address of an instruction.</summary>
    public ulong CodeAddress(string text)
    {
        var (space, address) = Address(text, machine.CodeSpace);
        var holdsData = !machine.ModifiesOwnCode && processor.Image.SourceMap.Find(space, address)?.Kind is ContentKind.Data or ContentKind.Reserved;
        if (space != machine.CodeSpace || holdsData || address % (ulong)machine.Instructions.UnitCells != 0
            || (processor.Image.SegmentAt(space, address) is null && !machine.ModifiesOwnCode))
        {
            var advice = text.All(char.IsAsciiDigit) ? $"; for a line, write :{text}" : string.Empty;
            throw new UsageException($"expected the place of an instruction, but there is none at {MemoryFaults.Format(space, address)}{advice}");
        }

        return address;
    }

    /// <summary>Checks a value against a width, and gives the way to make its bits, which for a large integer depend on the machine.</summary>
    public Func<Processor, ulong> Bits(string text, int width, bool isFloat)
    {
        if (isFloat)
        {
            var bits = double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
                ? machine.Convention.EncodeReal(real, width)
                : throw new UsageException($"expected a number such as 1.5, not '{text}'");
            return _ => bits;
        }

        var value = Number(text);
        if (width == Semantics.Bits.Unbounded)
        {
            return target => target.EncodeInteger(value);
        }

        var (least, most) = (width == 1 ? 0 : -(BigInteger.One << (width - 1)), (BigInteger.One << width) - 1);
        return value >= least && value <= most ? _ => (ulong)(value & most) : throw new UsageException($"expected a value from {least} to {most}, not {value}");
    }

    private static BigInteger? Literal(string word)
    {
        var digits = word.Replace("_", string.Empty);
        var (text, style) = digits switch
        {
            ['0', 'x' or 'X', _, ..] => ("0" + digits[2..], NumberStyles.AllowHexSpecifier),
            ['$', _, ..] => ("0" + digits[1..], NumberStyles.AllowHexSpecifier),
            ['0', 'b' or 'B', _, ..] => ("0" + digits[2..], NumberStyles.AllowBinarySpecifier),
            _ => (digits, NumberStyles.None),
        };
        return BigInteger.TryParse(text, style, CultureInfo.InvariantCulture, out var value) ? value : null;
    }

    private (BigInteger Value, MemorySpace? Space) Evaluate(string text)
    {
        if (text is ['\'', var character, '\''])
        {
            return ((int)character, null);
        }

        var (sum, space) = (BigInteger.Zero, (MemorySpace?)null);
        for (var rest = text.AsSpan(); !rest.IsEmpty;)
        {
            var (isNegative, start) = (rest[0] == '-', rest[0] is '+' or '-' ? 1 : 0);
            var end = rest[start..].IndexOfAny('+', '-') is >= 0 and var next ? start + next : rest.Length;
            var term = Term(rest[start..end].Trim().ToString(), text);
            (sum, space) = (isNegative ? sum - term.Value : sum + term.Value, space ?? term.Space);
            rest = rest[end..];
        }

        return (sum, space);
    }

    private (BigInteger Value, MemorySpace? Space) Term(string word, string whole)
    {
        if (processor.Image.FindSymbol(word) is { } symbol)
        {
            return (symbol.Value, symbol.Space);
        }

        if (IsPc(word))
        {
            return (processor.Pc, machine.CodeSpace);
        }

        if (FindRegister(word) is { } register)
        {
            return (register.Width == Semantics.Bits.Unbounded ? processor.DecodeInteger(processor.Peek(register)) : processor.Peek(register), null);
        }

        var names = processor.Image.Symbols.Select(known => known.Name)
            .Concat(machine.Registers.All.Where(known => known.Role != RegisterRole.Hidden).Select(known => known.Name));
        return (Literal(word) ?? throw new UsageException(word.Length == 0
            ? $"expected a number, label or register after each sign in '{whole}'"
            : $"expected a number, label or register, not '{word}'{Spelling.Suggest(word, names)}"), null);
    }
}
