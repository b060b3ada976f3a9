using System.Globalization;
using System.Numerics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Debugging;

/// <summary>Reads the values and addresses that a user types: a character, or a sum of numbers, labels and registers.</summary>
internal sealed class ExpressionEvaluator(Processor processor)
{
    private readonly Machine machine = processor.Machine;

    public static bool IsPc(string word) => word.TrimStart('%', '$').Equals("pc", StringComparison.OrdinalIgnoreCase);

    /// <summary>The register that a word names, unless the word is also a label or a plain number.</summary>
    public Register? FindRegister(string word)
    {
        var meansSomethingElse = processor.Image.FindSymbol(word) is not null || word.All(char.IsAsciiDigit);
        return meansSomethingElse ? null : RegisterNames.Find(machine, word);
    }

    /// <summary>An address, in the space of the label that it starts from, or else in a given one.</summary>
    public (MemorySpace Space, ulong Address) Address(string text, MemorySpace defaultSpace)
    {
        var (value, spaceOfLabel) = Evaluate(text);
        var space = spaceOfLabel ?? defaultSpace;
        if (value < 0 || value > space.AddressMask)
        {
            var last = MemoryFaults.Format(space, space.AddressMask);
            throw new DebuggerException($"expected an address from 0 to {last}, but '{text}' is {value}");
        }

        return (space, (ulong)value);
    }

    /// <summary>The address of an instruction.</summary>
    public ulong CodeAddress(string text)
    {
        var (space, address) = Address(text, machine.CodeSpace);
        if (space != machine.CodeSpace || !MayHoldInstruction(address))
        {
            var place = MemoryFaults.Format(space, address);
            var advice = text.All(char.IsAsciiDigit) ? $"; for a line, write :{text}" : string.Empty;
            throw new DebuggerException($"expected the place of an instruction, but there is none at {place}{advice}");
        }

        return address;
    }

    /// <summary>A value to be written: its bits, or the integer itself if the width is unbounded. It may be signed or unsigned.</summary>
    public BigInteger Value(string text, int width, bool isFloat = false)
    {
        if (isFloat)
        {
            return double.TryParse(text, NumberStyles.Float, CultureInfo.InvariantCulture, out var real)
                ? machine.Convention.EncodeReal(real, width)
                : throw new DebuggerException($"expected a number such as 1.5, not '{text}'");
        }

        var value = Evaluate(text).Value;
        if (width == Bits.Unbounded)
        {
            return value;
        }

        var least = width == 1 ? 0 : -(BigInteger.One << (width - 1));
        var most = (BigInteger.One << width) - 1;
        if (value < least || value > most)
        {
            throw new DebuggerException($"expected a value from {least} to {most}, not {value}");
        }

        return value & most;
    }

    private static BigInteger? ParseNumber(string word)
    {
        // Without a leading zero, BigInteger would take a high first digit for a sign.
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

    private bool MayHoldInstruction(ulong address)
    {
        if (address % (ulong)machine.Instructions.UnitCells != 0)
        {
            return false;
        }

        if (machine.ModifiesOwnCode)
        {
            return true;
        }

        var isLoaded = processor.Image.SegmentAt(machine.CodeSpace, address) is not null;
        var holdsData = processor.Image.SourceMap.Find(machine.CodeSpace, address)?.Kind is ContentKind.Data or ContentKind.Reserved;
        return isLoaded && !holdsData;
    }

    /// <summary>The value of a sum, and the space of the first label in it.</summary>
    private (BigInteger Value, MemorySpace? Space) Evaluate(string text)
    {
        if (text is ['\'', var character, '\''])
        {
            return ((int)character, null);
        }

        var sum = BigInteger.Zero;
        MemorySpace? space = null;
        var position = 0;
        while (position < text.Length)
        {
            var isNegative = text[position] == '-';
            var start = text[position] is '+' or '-' ? position + 1 : position;
            var nextSign = text.IndexOfAny(['+', '-'], start);
            position = nextSign < 0 ? text.Length : nextSign;

            var word = text[start..position].Trim();
            if (word.Length == 0)
            {
                throw new DebuggerException($"expected a number, label or register after each sign in '{text}'");
            }

            var term = EvaluateWord(word);
            sum += isNegative ? -term.Value : term.Value;
            space ??= term.Space;
        }

        return (sum, space);
    }

    private (BigInteger Value, MemorySpace? Space) EvaluateWord(string word)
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
            return (RegisterState.Read(processor, register).Value, null);
        }

        if (ParseNumber(word) is { } number)
        {
            return (number, null);
        }

        var labels = processor.Image.Symbols.Select(known => known.Name);
        var registers = machine.Registers.All.Where(known => known.Role != RegisterRole.Hidden).Select(known => known.Name);
        var hint = Spelling.Suggest(word, labels.Concat(registers));
        throw new DebuggerException($"expected a number, label or register, not '{word}'{hint}");
    }
}
