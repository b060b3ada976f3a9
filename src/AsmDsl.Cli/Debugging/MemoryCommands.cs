using System.Globalization;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Execution;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that show and change memory.</summary>
internal static class MemoryCommands
{
    private const int MostCells = 1 << 16, DumpRows = 4;

    public static int CellsOf(MemorySpace space, int width) => (width + space.CellBits - 1) / space.CellBits;

    public static string Real(Processor processor, ulong bits, int width) => processor.Machine.Convention.DecodeReal(bits, width) is var value && width == 32
        ? ((float)value).ToString(CultureInfo.InvariantCulture)
        : value.ToString(CultureInfo.InvariantCulture);

    /// <summary>Shows cells from one address to another, in whole rows.</summary>
    public static void Dump(Debuggee program, Arguments arguments)
    {
        var (processor, data) = (program.Processor, program.Processor.Machine.DataSpace);
        var (space, first) = arguments.TakeIfAny() is { } word
            ? program.Expressions.Address(word, data)
            : (data, processor.Image.Segments.Where(segment => segment.Space == data)
                .OrderBy(segment => segment.Kind != Linking.SectionKind.Data).FirstOrDefault()?.Address ?? 0);
        var perRow = space.CellBits == 8 ? 16UL : space.CellBits == 32 ? 4UL : 8UL;
        var last = arguments.TakeIfAny() is { } end
            ? program.Expressions.Address(end, space).Address
            : first + Math.Min((perRow * DumpRows) - 1, space.AddressMask - first);
        arguments.End();
        if (last - first >= MostCells)
        {
            throw new UsageException($"expected the last address to be from 0 to {MostCells - 1} after the first, {MemoryFaults.Format(space, first)}");
        }

        for (var row = first; row - first <= last - first; row += perRow)
        {
            var cells = Enumerable.Range(0, (int)Math.Min(perRow - 1, space.AddressMask - row) + 1).Select(i => processor.Memory(space).Peek(row + (ulong)i)).ToList();
            var values = cells.Select(cell => space.CellBits == Bits.Unbounded ? program.Formatter.Value(cell, space.CellBits) : Numerals.Hex(cell, space.CellBits / 4));
            var text = space.CellBits == Bits.Unbounded ? string.Empty : "  " + string.Concat(cells.Select(cell => cell is >= ' ' and <= '~' ? (char)cell : '.'));
            program.Console.WriteLine($"{MemoryFaults.Format(space, row)}  {string.Join(' ', values)}{text}");
        }
    }

    public static void Print(Debuggee program, Arguments arguments)
    {
        var word = arguments.Take("a register or an address");
        if (arguments.Peek is null && ViewCommands.DescribeRegister(program, word) is { } description)
        {
            program.Console.WriteLine(description);
            return;
        }

        var (space, address) = program.Expressions.Address(word, program.Processor.Machine.DataSpace);
        if (arguments.TakeIf("string"))
        {
            arguments.End();
            var cells = Enumerable.Range(0, MostCells).Select(i => program.Processor.Memory(space).Peek(address + (ulong)i)).TakeWhile(cell => cell != 0);
            program.Console.WriteLine($"{program.Formatter.Place(space, address)} = {Quote([.. cells.Select(cell => (byte)cell)])}");
            return;
        }

        var (type, shape) = TakeType(program, space, arguments);
        if (arguments.Peek is [var letter, ..] && char.IsLetter(letter))
        {
            throw new UsageException($"expected a count or one of string, {string.Join(", ", DataTypes.All.Select(known => known.Name))}, not '{arguments.Peek}'");
        }

        Show(program, space, address, type, shape, (int)(arguments.LastCount(MostCells) ?? 1));
    }

    public static void Edit(Debuggee program, Arguments arguments)
    {
        var (space, address) = program.Expressions.Address(arguments.Take("an address"), program.Processor.Machine.DataSpace);
        var (type, shape) = TakeType(program, space, arguments);
        List<string> words = [arguments.Take("a value"), .. arguments.TakeRest()];
        if (words is [['"', .. var quoted, '"']])
        {
            var bytes = Encoding.UTF8.GetBytes(Unescape(quoted) + '\0');
            Store(program, space, address, 1, [.. bytes.Select(Func<Processor, ulong> (value) => _ => value)]);
            program.Console.WriteLine($"{program.Formatter.Place(space, address)} = {Quote(bytes.AsSpan(..^1))}");
            return;
        }

        Store(program, space, address, CellsOf(space, shape.Width), words.ConvertAll(word => program.Expressions.Bits(word, shape.Width, shape.IsFloat)));
        Show(program, space, address, type, shape, words.Count);
    }

    public static string Quote(ReadOnlySpan<byte> bytes) => '"' + string.Concat(Host.Decode(bytes).Select(character => character switch
    {
        '\n' => "\\n",
        '\t' => "\\t",
        '"' or '\\' => $"\\{character}",
        _ => char.IsControl(character) ? $"\\x{(int)character:X2}" : character.ToString(),
    })) + '"';

    private static string Unescape(string text)
    {
        try
        {
            return Regex.Unescape(text);
        }
        catch (ArgumentException)
        {
            throw new UsageException($"expected an escape such as \\n, \\t, \\\" or \\x41 after each backslash in \"{text}\"");
        }
    }

    /// <summary>A C# type, if one is named; otherwise the machine's word.</summary>
    private static (DataType? Type, ValueShape Shape) TakeType(Debuggee program, MemorySpace space, Arguments arguments)
    {
        var machine = program.Processor.Machine;
        return DataTypes.Find(arguments.Peek ?? string.Empty) is { } type && arguments.TakeIf(type.Name)
            ? (type, type.ShapeOn(machine) ?? throw new UsageException($"{machine.Id} has no numbers of type {type.Name}"))
            : (null, new ValueShape(space.CellBits == Bits.Unbounded ? Bits.Unbounded : Math.Max(space.CellBits, Math.Min(64, machine.Convention.WordWidth))));
    }

    private static void Store(Debuggee program, MemorySpace space, ulong address, int cells, List<Func<Processor, ulong>> values) => program.Timeline.Edit(simulator =>
    {
        var processor = simulator.Processor;
        Action<ulong, ulong, int> poke = space == processor.Machine.DataSpace ? processor.Poke : processor.Memory(space).Poke;
        for (var i = 0; i < values.Count; i++)
        {
            poke((address + (ulong)(i * cells)) & space.AddressMask, values[i](processor), cells);
        }
    });

    private static void Show(Debuggee program, MemorySpace space, ulong address, DataType? type, ValueShape shape, int count)
    {
        var (formatter, cells) = (program.Formatter, CellsOf(space, shape.Width));
        for (var i = 0; i < count; i++, address = (address + (ulong)cells) & space.AddressMask)
        {
            var bits = program.Processor.Memory(space).Peek(address, cells) & Bits.Mask(shape.Width);
            var value = shape.IsFloat ? Real(program.Processor, bits, shape.Width)
                : type?.Type == typeof(char) && bits is >= ' ' and <= '~' ? $"'{(char)bits}' (0x{Numerals.Hex(bits, 2)})"
                : type is { IsSigned: false } && shape.Width != Bits.Unbounded ? $"{bits} (0x{Numerals.Hex(bits, shape.Width / 4)})"
                : formatter.Value(bits, shape.Width);
            program.Console.WriteLine($"{formatter.Place(space, address)} = {value}");
        }
    }
}
