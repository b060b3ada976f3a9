using System.Numerics;
using System.Text;
using System.Text.RegularExpressions;
using AsmDsl.Debugging;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Simulation;
using AsmDsl.Text;

namespace AsmDsl.Cli.Debugging;

/// <summary>The commands that show and change memory. Two of them take a register instead, and hand it on.</summary>
internal static class MemoryCommands
{
    private const int MaxCells = 1 << 16;
    private const int DefaultDumpRows = 4;

    /// <summary>Shows cells from one address to another, in whole rows.</summary>
    public static void Dump(DebugContext context, Arguments arguments)
    {
        var data = context.Machine.DataSpace;
        var (space, first) = arguments.TakeIfAny() is { } start ? context.Expressions.Address(start, data) : (data, StartOfData(context));
        var cellsPerRow = space.CellBits switch
        {
            8 => 16UL,
            32 => 4UL,
            _ => 8UL,
        };
        var last = arguments.TakeIfAny() is { } end
            ? context.Expressions.Address(end, space).Address
            : first + Math.Min((cellsPerRow * DefaultDumpRows) - 1, space.AddressMask - first);
        arguments.RequireEnd();

        // The difference is unsigned, so a range that runs backwards is too long as well.
        if (last - first >= MaxCells)
        {
            var firstAddress = MemoryFaults.Format(space, first);
            throw new UsageException($"expected the last address to be from 0 to {MaxCells - 1} after the first, {firstAddress}");
        }

        for (var offset = 0UL; offset <= last - first; offset += cellsPerRow)
        {
            var address = first + offset;
            var count = Math.Min(cellsPerRow - 1, space.AddressMask - address) + 1;
            context.Console.WriteLine($"{MemoryFaults.Format(space, address)}  {DumpRow(context, space, address, (int)count)}");
        }
    }

    public static void Print(DebugContext context, Arguments arguments)
    {
        var word = arguments.Take("a register or an address");
        if (arguments.Peek is null && RegisterCommands.Describe(context, word) is { } description)
        {
            context.Console.WriteLine(description);
            return;
        }

        var (space, address) = context.Expressions.Address(word, context.Machine.DataSpace);
        if (arguments.TakeIf("string"))
        {
            arguments.RequireEnd();
            var cells = ReadCells(context, space, address, MaxCells).TakeWhile(cell => cell != 0);
            ShowString(context, space, address, [.. cells.Select(cell => (byte)cell)]);
            return;
        }

        var (type, shape) = TakeType(context.Machine, space, arguments);
        if (arguments.Peek is [var letter, ..] && char.IsLetter(letter))
        {
            var types = string.Join(", ", DataTypes.All.Select(known => known.Name));
            throw new UsageException($"expected a count or one of string, {types}, not '{arguments.Peek}'");
        }

        var count = (int)(arguments.TakeLastCount(MaxCells) ?? 1);
        ShowValues(context, space, address, type, shape, count);
    }

    public static void Edit(DebugContext context, Arguments arguments)
    {
        var (space, address) = context.Expressions.Address(arguments.Take("an address"), context.Machine.DataSpace);
        var (type, shape) = TakeType(context.Machine, space, arguments);
        List<string> words = [arguments.Take("a value"), .. arguments.TakeRest()];
        if (words is [['"', .. var quoted, '"']])
        {
            var bytes = Encoding.UTF8.GetBytes(Unescape(quoted));
            context.Debugger.WriteMemory(space, address, space.CellBits, [.. bytes, BigInteger.Zero]);
            ShowString(context, space, address, bytes);
            return;
        }

        var values = words.ConvertAll(word => context.Expressions.Value(word, shape.Width, shape.IsFloat));
        context.Debugger.WriteMemory(space, address, shape.Width, values);
        ShowValues(context, space, address, type, shape, values.Count);
    }

    /// <summary>Does what <c>reg</c> or <c>edit</c> does, whichever fits the target.</summary>
    public static void Set(DebugContext context, Arguments arguments)
    {
        var target = arguments.Take("a register or an address");
        while (arguments.Peek == "=")
        {
            arguments.TakeIfAny();
        }

        string[] words = [target, arguments.Take("a value"), .. arguments.TakeRest()];
        var withoutEquals = new Arguments(string.Join(' ', words), "set WHAT VALUE");
        if (RegisterCommands.Describe(context, target) is null)
        {
            Edit(context, withoutEquals);
        }
        else
        {
            RegisterCommands.Reg(context, withoutEquals);
        }
    }

    /// <summary>The first segment of data, or failing that any segment in the data's space.</summary>
    private static ulong StartOfData(DebugContext context)
    {
        var segments = context.Processor.Image.Segments.Where(segment => segment.Space == context.Machine.DataSpace).ToList();
        var first = segments.Find(segment => segment.Kind == SectionKind.Data) ?? segments.FirstOrDefault();
        return first?.Address ?? 0;
    }

    private static IEnumerable<ulong> ReadCells(DebugContext context, MemorySpace space, ulong address, int count) =>
        Enumerable.Range(0, count).Select(offset => context.Processor.Memory(space).Peek(address + (ulong)offset));

    private static string DumpRow(DebugContext context, MemorySpace space, ulong address, int count)
    {
        var cells = ReadCells(context, space, address, count).ToList();
        if (space.CellBits == Bits.Unbounded)
        {
            return string.Join(' ', cells.Select(cell => context.Formatter.Value(cell, space.CellBits)));
        }

        var hex = string.Join(' ', cells.Select(cell => Numerals.Hex(cell, space.CellBits / 4)));
        var text = string.Concat(cells.Select(cell => ValueFormatter.IsPrintable(cell) ? (char)cell : '.'));
        return $"{hex}  {text}";
    }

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
    private static (DataType? Type, ValueShape Shape) TakeType(Machine machine, MemorySpace space, Arguments arguments)
    {
        if (DataTypes.Find(arguments.Peek ?? string.Empty) is { } type && arguments.TakeIf(type.Name))
        {
            var shape = type.ShapeOn(machine) ?? throw new UsageException($"{machine.Id} has no numbers of type {type.Name}");
            return (type, shape);
        }

        return (null, new ValueShape(ExpressionEvaluator.WordWidth(machine, space)));
    }

    private static void ShowString(DebugContext context, MemorySpace space, ulong address, ReadOnlySpan<byte> bytes) =>
        context.Console.WriteLine($"{context.Formatter.Place(space, address)} = {ValueFormatter.Quote(bytes)}");

    private static void ShowValues(DebugContext context, MemorySpace space, ulong address, DataType? type, ValueShape shape, int count)
    {
        var cells = Debugger.CellsFor(space, shape.Width);
        for (var i = 0; i < count; i++)
        {
            var bits = context.Processor.Memory(space).Peek(address, cells) & Bits.Mask(shape.Width);
            var value = ValueFormatter.Format(context.Processor, bits, type, shape);
            context.Console.WriteLine($"{context.Formatter.Place(space, address)} = {value}");
            address = (address + (ulong)cells) & space.AddressMask;
        }
    }
}
