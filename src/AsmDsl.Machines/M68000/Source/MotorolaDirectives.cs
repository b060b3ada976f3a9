using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>The directives that place code, name values and lay out data.</summary>
internal sealed class MotorolaDirectives(InstructionSet set, bool isEasy68K)
{
    private const string SectionName = "code";

    // Where EASy68K starts a program whose END names no place.
    private const long AssumedStart = 0x1000;

    // Each copy of a value that is not known yet waits for the linker by itself.
    private const int MostLateCopies = 4096;

    private readonly LineLabelOperand label = new("name", "the symbol");
    private readonly PlainValueOperand value = new("value", "its value");
    private readonly PlainValueOperand address = new("address", "the address");
    private readonly PlainValueOperand count = new("count", "how many");
    private readonly RestOperand rest = new("rest");

    private long LastAddress => (long)set.Space.AddressMask;

    public void Add()
    {
        AddPlacing();
        AddSymbols();
        foreach (var size in Size.All)
        {
            AddData(size);
        }

        Array.ForEach(["DC", "DS", "DCB"], name => set.Synonym(name, name + ".W", textOnly: true));
        set.Directive("FAIL", $"{rest}", "Reports an error.", (layout, s) =>
            layout.Diagnostics.Report(Rules.Syntax, s.Span, s[rest].Name.Length > 0 ? s[rest].Name : "FAIL was assembled")).TextOnly();
        foreach (var name in new[] { "OPT", "LIST", "NOLIST", "PAGE", "NOPAGE", "TTL", "LLEN", "SPC", "MEMORY" })
        {
            set.Directive(name, $"{rest}", "Has no effect.", (_, _) => { }).TextOnly();
        }
    }

    // A label on a line of its own keeps its address, as one that marks the end of a string must.
    private static void AlignFor(Layout layout, Statement statement, Size size) =>
        layout.Align(Math.Min(size.Bytes, 2), movesLabels: !StartsItsLine(statement.Span));

    private static bool StartsItsLine(SourceSpan span)
    {
        if (span.Origin is not SourceText source)
        {
            return false;
        }

        var line = source.Line(source.LineAt(span.Start));
        return string.IsNullOrWhiteSpace(source.Text.Substring(line.Start, span.Start - line.Start));
    }

    private void AddPlacing()
    {
        const string Org = "Puts what follows at an address.";
        set.Directive("ORG", $"{label}{address}", Org, (layout, s) =>
        {
            MoveTo(layout, s[address]);
            layout.DefineLabel(s[label].Name, s[label].Span);
        }).TextOnly();
        set.Directive("ORG", $"{address}", Org, (layout, s) => MoveTo(layout, s[address]));
        set.Directive("EVEN", "", "Pads to an even address.", (layout, s) => AlignFor(layout, s, Size.Word));
        const string Section = "Continues one of 16 location counters.";
        if (isEasy68K)
        {
            set.Directive("SECTION", $"{label}{value}", Section, (layout, s) =>
            {
                UseCounter(layout, s[value]);
                layout.Symbols.Define(s[label].Name, s[value].Value, s[label].Span);
            }).TextOnly();
        }

        set.Directive("SECTION", $"{value}", Section, (layout, s) => UseCounter(layout, s[value]));
        set.Directive("OFFSET", $"{value}", "Makes the labels of DS count from a value, and take no memory, until the next ORG.",
            StartOffsets);
        set.Directive("END", $"{address}", "Ends the source, and says where the program starts.", (layout, s) =>
        {
            layout.Module.Entry = layout.TryConstant(s[address]) is { } start && RoundUp(layout, s[address], start) != start
                ? s[address] with { Payload = new NumberExpr(start + 1) }
                : s[address];
            layout.Module.IsMain = true;
            layout.HasEnded = true;
        });
        set.Directive("END", "", "Ends the source.", EndWithoutStart).TextOnly();
    }

    private void EndWithoutStart(Layout layout, Statement statement)
    {
        layout.HasEnded = true;
        if (isEasy68K && layout.Module.Sections.Exists(section => section.Origin == AssumedStart))
        {
            layout.Module.Entry = new Argument(new NumberExpr(AssumedStart), statement.Span);
        }
    }

    private void Define(Layout layout, Statement statement, bool isVariable)
    {
        var name = statement[label];
        var isUsedAhead = layout.Symbols.Find(name.Name) is { IsUsed: true, Value: null };
        var symbol = layout.Symbols.Define(name.Name, statement[value].Value, name.Span, isVariable);
        if (!isEasy68K)
        {
            return;
        }

        layout.Symbols.OpenScope(name.Name);

        // A use ahead of the first SET takes the last value. Later uses have copied their number, and so do not see the change.
        var usedAhead = layout.State<Dictionary<string, Symbol>>();
        if (isUsedAhead && symbol.Value is NumberExpr)
        {
            usedAhead[symbol.Name] = symbol;
        }
        else if (isVariable && usedAhead.TryGetValue(symbol.Name, out var first))
        {
            first.Value = symbol.Value;
        }
    }

    private void StartOffsets(Layout layout, Statement statement)
    {
        layout.State<Counters>().BeforeOffset ??= layout.Section;
        var first = layout.Constant(statement[value], int.MinValue, int.MaxValue, "offset") ?? 0;

        // A section that is in no module gives its labels values, and takes no memory.
        var block = layout.StartSection("an OFFSET block", SectionKind.Zeroed, first);
        layout.Module.Sections.Remove(block);
    }

    private void AddSymbols()
    {
        set.Directive("EQU", $"{label}{value}", "Gives a name to a value.", (layout, s) => Define(layout, s, isVariable: false));
        set.Directive("SET", $"{label}{value}", "Gives a name a value that may change further on.",
            (layout, s) => Define(layout, s, isVariable: true)).TextOnly();

        var names = new ListOperand("names", new NameOperand("name", "the symbol"));
        set.Directive("XDEF", $"{names}", "Lets other files see these symbols.",
            (layout, s) => ModuleDirectives.Declare(layout, s[names], Visibility.Exported));
        set.Directive("XREF", $"{names}", "Says that other files define these symbols.",
            (layout, s) => ModuleDirectives.Declare(layout, s[names], Visibility.Imported));
    }

    private void AddData(Size size)
    {
        var element = new PlainValueOperand("value", size.Noun, size.Width, -1L << (size.Width - 1), (long)Bits.Mask(size.Width))
        {
            WrapsAt = 32,
        };
        var items = new ListOperand("values", new DataItemOperand(size, isEasy68K));
        var values = new ListOperand("values", element);
        var summary = $"Emits each value as a {size.Noun}.";
        set.Directive("DC" + size.Suffix, $"{items}", summary, (layout, s) => Emit(layout, s, s[items].Items)).TextOnly();
        set.Directive("DC" + size.Suffix, $"{values}", summary, (layout, s) => Emit(layout, s, s[values].Items));
        if (size == Size.Byte)
        {
            var text = new StringOperand("text", "the text, which is stored as UTF-8");
            set.Directive("DC.B", $"{text}", "Emits the bytes of a string, with no zero after them.",
                (layout, s) => Emit(layout, s, s.Arguments));
        }

        set.Directive("DS" + size.Suffix, $"{count}", $"Sets aside {size.Noun}s, and stores nothing in them.", (layout, s) =>
        {
            AlignFor(layout, s, size);
            layout.Reserve(CountOf(layout, s) * size.Bytes);
        });
        set.Directive("DCB" + size.Suffix, $"{count},{element}", $"Emits a {size.Noun} a number of times.", (layout, s) =>
        {
            AlignFor(layout, s, size);
            var times = CountOf(layout, s);
            if (times == 0 || (times <= MostLateCopies && layout.TryConstant(s[element]) is null))
            {
                Emit(layout, s, [.. Enumerable.Repeat(s[element], (int)times)]);
                return;
            }

            var bits = layout.Constant(s[element], element.Minimum, uint.MaxValue, "value") ?? 0;
            layout.EmitValue(element, s[element] with { Payload = new NumberExpr(bits) });
            layout.Fill(times - 1, (ulong)bits, size.Bytes);
        });

        long CountOf(Layout layout, Statement statement) =>
            layout.Constant(statement[count], 0, (LastAddress + 1) / size.Bytes, "count") ?? 0;

        void Emit(Layout layout, Statement statement, Argument[] all)
        {
            AlignFor(layout, statement, size);
            foreach (var item in all)
            {
                if (item.Payload is byte[] bytes)
                {
                    layout.EmitBytes([.. bytes, .. new byte[Bits.AlignUp(bytes.Length, size.Bytes) - bytes.Length]]);
                }
                else
                {
                    layout.EmitValue(element, item with { Payload = layout.Bind(item.Value) });
                }
            }
        }
    }

    private void MoveTo(Layout layout, Argument target)
    {
        var counters = layout.State<Counters>();
        var suspended = counters.BeforeOffset;
        var current = layout.HasSection ? layout.Section : null;
        counters.BeforeOffset = null;

        // After OFFSET, ORG * goes on where the code left off.
        if (suspended is not null && target.Value is PlaceExpr place && place.Section == current)
        {
            layout.UseSection(suspended);
            return;
        }

        // The linker places a file that has no ORG. In one that has, what comes before it starts at zero, as in EASy68K.
        if (layout.Module.Sections is [{ Address: null } first, ..])
        {
            first.Address = 0;
        }

        if (layout.Constant(target, 0, LastAddress, "address") is { } origin)
        {
            layout.StartSection(SectionName, SectionKind.Code, RoundUp(layout, target, origin));
        }
    }

    /// <summary>The address that ORG or END takes. EASy68K makes an odd one even.</summary>
    private long RoundUp(Layout layout, Argument written, long number)
    {
        if (!isEasy68K || number % 2 == 0)
        {
            return number;
        }

        var message = $"this address is odd, so it is rounded up to ${Numerals.Hex((ulong)number + 1)}";
        layout.Diagnostics.Report(Rules.MisleadingSource, written.Span, message);
        return number + 1;
    }

    private void UseCounter(Layout layout, Argument which)
    {
        var number = layout.Constant(which, 0, 15, "number") ?? 0;
        var counters = layout.State<Counters>();
        counters.Sections[counters.Current] = counters.BeforeOffset ?? layout.Section;
        counters.Current = number;
        counters.BeforeOffset = null;
        layout.UseSection(counters.Sections[number] ?? layout.StartSection(SectionName, SectionKind.Code, isEasy68K ? 0 : null));
    }

    /// <summary>Where each location counter of a file has got to.</summary>
    private sealed class Counters
    {
        public Section?[] Sections { get; } = new Section?[16];

        public long Current { get; set; }

        public Section? BeforeOffset { get; set; }
    }

    /// <summary>A value where no register can stand.</summary>
    private sealed class PlainValueOperand(
        string name, string summary, int width = 0, long minimum = long.MinValue, long maximum = long.MaxValue)
        : ValueOperand(name, width, minimum, maximum, summary)
    {
        public override object? Read(Scanner scanner) => MotorolaDialect.ReadValue(scanner);
    }
}
