using System.Globalization;
using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Devices;
using AsmDsl.Execution;
using AsmDsl.Linking;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Running;

/// <summary>The functions by which a meaning reads and writes the console.</summary>
internal static class ConsoleFunctions
{
    private const int MostItems = 32;
    private const int UsualDecimals = 6;

    private static readonly Service PrintChar =
        Writer("print_char", (machine, value) => machine.Host.Write((byte)value), new(ServiceAction.WritesByte));

    private static readonly Service PrintNumber =
        Writer("print_number", (machine, value) => machine.Host.Write(Numerals.Decimal((long)value)), new(ServiceAction.WritesInteger));

    private static readonly Service ReadChar = Reader("read_char", machine => machine.Host.ReadRequired(), new(ServiceAction.ReadsByte));
    private static readonly Service InputReady = Reader("input_ready", machine => machine.Board.Keyboard.Peek() == Keyboard.None ? 0UL : 1);
    private static readonly Service InputEnded = Reader("input_ended", machine => machine.Host.Peek() < 0 ? 1UL : 0);
    private static readonly Service Random = Reader("random", machine => machine.Host.NextRandom());

    public static void AddTo(Dictionary<string, Func<Invocation, Typed>> functions)
    {
        functions["print"] = Print;
        functions["prompt"] = call => Say("prompt", call.RequireCount(1).Text(0), (host, text) => host.Prompt(text));
        functions["print_char"] = call => Write(PrintChar, call.RequireCount(1).Value(0).Cut(8));
        functions["print_number"] = call => Write(PrintNumber, call.RequireCount(1).Number(0));
        functions["print_hex"] = call => PrintDigits(call, bitsPerDigit: 4);
        functions["print_octal"] = call => PrintDigits(call, bitsPerDigit: 3);
        functions["print_binary"] = call => PrintDigits(call, bitsPerDigit: 1);
        functions["print_float"] = PrintFloat;
        functions["print_string"] = PrintString;
        functions["print_variables"] = PrintVariables;
        functions["read_char"] = call => ReadPlain(call, ReadChar, 8).Extended(isSigned: false);
        functions["read_number"] = call => ReadBits(call, (host, width) => host.ReadInteger(width), new(ServiceAction.ReadsInteger));
        functions["read_hex"] = call => ReadBits(call, (host, width) => host.ReadHex(width), model: null);
        functions["read_float"] = ReadFloat;
        functions["input_ready"] = call => ReadPlain(call, InputReady, 1);
        functions["input_ended"] = call => ReadPlain(call, InputEnded, 1);
        functions["random"] = call => Read(Random, WidthOf(call));
    }

    private static Service Writer(string name, Action<IMachineState, ulong> write, ServiceModel? model = null)
    {
        return new Service(name, Run) { Model = model };

        ulong Run(IMachineState machine, ulong value, ulong unused)
        {
            write(machine, value);
            return 0;
        }
    }

    private static Service Reader(string name, Func<IMachineState, ulong> read, ServiceModel? model = null) =>
        new(name, (machine, _, _) => read(machine)) { Model = model };

    private static Typed Write(Service service, Typed value) => Typed.Statement(frame => frame.Builder.Call(service, value.Lift(frame)));

    private static Typed Read(Service service, int width) => new(width, frame => frame.Builder.Call(service, resultWidth: width));

    private static Typed ReadPlain(Invocation call, Service service, int width)
    {
        call.RequireCount(0);
        return Read(service, width);
    }

    private static Typed Say(string name, string text, Action<IHost, string> say)
    {
        var service = new Service(name, machine => say(machine.Host, text));
        return Typed.Statement(frame => frame.Builder.Call(service));
    }

    /// <summary>The width that a function has been given as its one argument, or else that of a word.</summary>
    private static int WidthOf(Invocation call) =>
        call.RequireCount(0, 1).Count == 1 ? (int)call.Constant(0, "a width", 1, Bits.MaxWidth) : call.Description.WordWidth;

    private static int RequireFloat(int width, Node node) =>
        width is 32 or 64 ? width : throw DescriptionException.Widths(node.Span, $"a floating-point number has 32 or 64 bits, not {width}");

    private static Typed Print(Invocation call)
    {
        var items = Enumerable.Range(0, call.RequireCount(1, MostItems).Count).Select(Item).ToList();
        return Typed.Statement(frame => items.ForEach(item => item.Lift(frame)));

        Typed Item(int i) =>
            call.Node.Parts[i].Kind == NodeKind.Text ? Say("print", call.Text(i), HostText.Write) : Write(PrintNumber, call.Number(i));
    }

    private static Typed PrintDigits(Invocation call, int bitsPerDigit)
    {
        var value = call.RequireCount(1).Bits(0);
        var count = (value.Width + bitsPerDigit - 1) / bitsPerDigit;
        return Write(Writer(call.Node.Token.Text, PrintAll), value);

        void PrintAll(IMachineState machine, ulong bits)
        {
            for (var i = count - 1; i >= 0; i--)
            {
                machine.Host.Write((byte)"0123456789ABCDEF"[(int)((bits >> (i * bitsPerDigit)) & Bits.Mask(bitsPerDigit))]);
            }
        }
    }

    private static Typed PrintFloat(Invocation call)
    {
        var value = call.RequireCount(1, 2).Bits(0);
        var width = RequireFloat(value.Width, call.Node.Parts[0]);
        var decimals = call.Count == 2 ? call.Constant(1, "the number of decimals", 0, 30) : UsualDecimals;
        var format = "F" + Numerals.Decimal(decimals);
        return Write(Writer("print_float", (machine, bits) => machine.Host.Write(Format(machine, bits))), value);

        string Format(IMachineState machine, ulong bits) => machine.Image.Machine.Convention.DecodeReal(bits, width) switch
        {
            double.NaN => "nan",
            double.PositiveInfinity => "inf",
            double.NegativeInfinity => "-inf",
            var number => number.ToString(format, CultureInfo.InvariantCulture),
        };
    }

    private static Typed PrintString(Invocation call)
    {
        var memory = call.Description.Data.Space;
        var address = call.RequireCount(1).Value(0).Cut(Bits.MaxWidth);
        return Write(Writer("print_string", (machine, start) => machine.WriteString(memory, start)), address);
    }

    private static Typed PrintVariables(Invocation call)
    {
        var data = call.RequireCount(0).Description.Data;
        var service = new Service("print_variables", PrintAll);
        return Typed.Statement(frame => frame.Builder.Call(service));

        void PrintAll(IMachineState machine)
        {
            // A module's symbols are in order of definition, so the last at an address is the one written on its data.
            var labels = machine.Image.Symbols.Where(symbol => symbol.Space == data.Space).ToLookup(symbol => (ulong)symbol.Value);
            foreach (var entry in machine.Image.SourceMap.Entries)
            {
                if (entry.Space == data.Space && entry.Kind == ContentKind.Data && labels[entry.Address].LastOrDefault() is { } label)
                {
                    var cells = (int)Math.Min(entry.Length, Math.Max(1, call.Description.WordWidth / data.Space.CellBits));
                    var value = Bits.SignExtend(machine.Load(data.Space, entry.Address, cells), cells * data.Space.CellBits);
                    machine.Host.Write($"{label.Name} = {Numerals.Decimal(value)}\n");
                }
            }
        }
    }

    private static Typed ReadBits(Invocation call, Func<IHost, int, ulong> read, ServiceModel? model)
    {
        var width = WidthOf(call);
        return Read(Reader(call.Node.Token.Text, machine => read(machine.Host, width), model), width);
    }

    private static Typed ReadFloat(Invocation call)
    {
        var width = RequireFloat(WidthOf(call), call.Node);
        return Read(Reader("read_float", Parse), width);

        ulong Parse(IMachineState machine)
        {
            var word = machine.Host.ReadToken("a number");
            var isNumber = double.TryParse(word, NumberStyles.Float, CultureInfo.InvariantCulture, out var value) && word.Any(char.IsDigit);
            return isNumber
                ? machine.Image.Machine.Convention.EncodeReal(value, width)
                : throw new MachineFault(FaultKind.InvalidInput, $"the program asked for a number, but the input has '{word}'");
        }
    }
}
