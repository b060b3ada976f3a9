using System.Globalization;
using System.Numerics;
using AsmDsl.Execution;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Debugging;

/// <summary>Reads the values and addresses that a user types: expressions of numbers, characters, labels and registers.</summary>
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

    /// <summary>The width of a word in a space.</summary>
    public static int WordWidth(Machine machine, MemorySpace space) =>
        space.CellBits == Bits.Unbounded ? Bits.Unbounded : Math.Max(space.CellBits, Math.Min(64, machine.Convention.WordWidth));

    /// <summary>Works an expression out. The result has the space of the first label in it.</summary>
    public Operand Evaluate(string text) =>
        processor.Image.FindSymbol(text) is null ? new ExpressionParser(text, EvaluateWord, Load).Evaluate() : EvaluateWord(text);

    /// <summary>Refuses an expression that is wrong whatever the machine holds.</summary>
    public void Validate(string text) => new ExpressionParser(text, EvaluateWord, Load).Validate();

    /// <summary>An address, in the space of the label that it starts from, or else in a given one.</summary>
    public (MemorySpace Space, ulong Address) Address(string text, MemorySpace defaultSpace)
    {
        var operand = Evaluate(text);
        var value = operand.Value;
        var space = operand.Space ?? defaultSpace;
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

    private Operand OperandOf(ulong bits, int width) =>
        width == Bits.Unbounded ? new Operand(processor.DecodeInteger(bits)) : new Operand(bits & Bits.Mask(width), width);

    private Operand Load(Operand address, string? typeName)
    {
        var space = address.Space ?? machine.DataSpace;
        var type = typeName is null ? null : DataTypes.Find(typeName);
        var width = typeName is null ? WordWidth(machine, space) : type?.ShapeOn(machine)?.Width;
        if (width is null || type is { IsFloat: true })
        {
            throw new DebuggerException($"expected an integer type such as byte or short before '[', not '{typeName}'");
        }

        var bits = processor.Memory(space).Peek((ulong)(address.Value & space.AddressMask), Debugger.CellsFor(space, width.Value));
        var loaded = OperandOf(bits, width.Value);
        return type is null ? loaded : new Operand(type.IsSigned ? loaded.SignedIn(loaded.Width) : loaded.Value);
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

    private Operand EvaluateWord(string word)
    {
        if (processor.Image.FindSymbol(word) is { } symbol)
        {
            return new Operand(symbol.Value) { Space = symbol.Space };
        }

        if (IsPc(word))
        {
            return new Operand(processor.Pc) { Space = machine.CodeSpace };
        }

        if (FindRegister(word) is { } register)
        {
            return OperandOf(processor.Peek(register), register.Width);
        }

        if (ParseNumber(word) is { } number)
        {
            return new Operand(number);
        }

        var labels = processor.Image.Symbols.Select(known => known.Name);
        var registers = machine.Registers.All.Where(known => known.Role != RegisterRole.Hidden).Select(known => known.Name);
        var hint = Spelling.Suggest(word, labels.Concat(registers));
        throw new DebuggerException($"expected a number, label or register, not '{word}'{hint}");
    }
}
