using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.Sic;

/// <summary>The directives of the SIC assemblers.</summary>
internal sealed class SicDirectives(SicCpu cpu, InstructionSet set, SicData data)
{
    private readonly LineLabelOperand name = new("name", "the name of the program or control section");

    private bool IsSicTools => cpu.Model == SicModel.SicTools;

    public void Add()
    {
        AddStructure();
        AddData();

        var symbol = new LineLabelOperand("name", "the symbol");
        var value = new EquatedValue();
        set.Directive("EQU", $"{symbol}{value}", "Gives a name to a value.", (layout, s) =>
        {
            var defined = layout.Symbols.Define(s[symbol].Name, s[value].Value, s[symbol].Span);
            EquatesOf(layout)?.Define(defined, layout.State<State>().WrittenValue, s[value].Value);
        });

        var names = new ListOperand("names", new ExternalName());
        set.Directive("EXTDEF", $"{names}", "Lets other control sections see these symbols.",
            (layout, s) => ModuleDirectives.Declare(layout, s[names], Visibility.Exported));
        set.Directive("EXTREF", $"{names}", "Says that other control sections define these symbols.",
            (layout, s) => ModuleDirectives.Declare(layout, s[names], Visibility.Imported));
    }

    public void AddBase()
    {
        var address = ValueOperand.Any("address", "what register B holds");
        set.Directive("BASE", $"{address}", "Promises that B holds an address, for base-relative addressing.", (layout, s) =>
        {
            layout.Context = SicContext.Of(layout.Context) with { Base = s[address].Value };
            ModuleDirectives.Check(layout, s, address, s[address]);
        });
        set.Directive("NOBASE", "", "Takes back the promise of BASE.",
            (layout, _) => layout.Context = SicContext.Of(layout.Context) with { Base = null });
    }

    public void AddFloats()
    {
        var numbers = new ListOperand("numbers", new FloatConstant(data, padsShort: IsSicTools));
        var real = new RealOperand("number", "the number");
        set.Directive("FLOT", $"{real}", "Emits a 48-bit floating-point number.", (layout, s) =>
        {
            var bytes = data.FloatBytes(s[real].Name);
            if (bytes is null)
            {
                layout.Diagnostics.Report(Rules.OutOfRange, s[real].Span, $"{s[real].Name} is too large for an 11-bit exponent");
            }

            layout.EmitBytes(bytes ?? new byte[SicCpu.FloatBytes]);
        });
        set.Directive("FLOT", $"{numbers}", "Emits 48-bit floating-point numbers.",
            (layout, s) => ItemsRead(layout, s[numbers]).ForEach(item => layout.EmitBytes(item.Bytes))).TextOnly();
        Reserve("RESF", SicCpu.FloatBytes, "floating-point numbers");
    }

    /// <summary>The record of the control section's equates, which only the dialect of SicTools keeps.</summary>
    public static SicToolsEquates? EquatesOf(Layout layout)
    {
        var context = SicContext.Of(layout.Context);
        if (context.Equates is null && layout.Machine.Dialect is SicDialect { IsSicTools: true })
        {
            context = context with { Equates = new SicToolsEquates(layout.Module) };
            layout.Context = context;
        }

        return context.Equates;
    }

    private static void Begin(Layout layout, Argument? name, long? origin)
    {
        layout.Module.Name = name?.Name;
        layout.Context = new SicContext(IsFixed: origin is not null) { Equates = SicContext.Of(layout.Context).Equates };
        layout.StartSection(name?.Name ?? "code", SectionKind.Code, origin);
    }

    private static Argument[] ItemsRead(Layout layout, Argument list)
    {
        if (list.Items is not [var first, var second, ..] || !layout.Machine.Chosen.IsOn(SicDialect.DropsOperands))
        {
            return list.Items;
        }

        SicShortOperand.Warn(layout, second.Span with { Length = list.Span.End - second.Span.Start });
        return [first];
    }

    private static void StartControlSection(Layout layout, Argument? name)
    {
        var state = layout.State<State>();
        if (layout.HasSection)
        {
            state.First ??= layout.Module;
            layout.NextModule();
            layout.Context = null;
        }

        Begin(layout, name, null);
    }

    private void AddStructure()
    {
        var start = new StartAddress(isHex: !IsSicTools);
        const string Starts = "Starts the program. At address 0 it is relocatable.";
        set.Directive("START", $"{name}{start}", Starts, (layout, s) => Start(layout, s, s[name], s[start]));
        set.Directive("START", $"{name}", Starts, (layout, s) => Start(layout, s, s[name], null)).TextOnly();
        set.Directive("START", $"{start}", Starts, (layout, s) => Start(layout, s, null, s[start]));

        var entry = new EntryAddress(cpu.MemorySize - 1);
        set.Directive("END", $"{entry}", "Ends the program, and says where it starts.", (layout, s) =>
        {
            var main = layout.State<State>().First ?? layout.Module;
            main.Entry = s[entry];
            main.IsMain = !IsSicTools;
            ModuleDirectives.Check(layout, s, entry, s[entry]);
            End(layout, s);
        });
        set.Directive("END", "", "Ends the program, which starts at its first address.", End);

        const string Section = "Starts a control section, which has symbols of its own and is relocated apart.";
        set.Directive("CSECT", $"{name}", Section, (layout, s) => StartControlSection(layout, s[name]));
        set.Directive("CSECT", "", Section, (layout, _) => StartControlSection(layout, null)).TextOnly();

        var block = new NameOperand("block", "the name of the block");
        set.Directive("USE", $"{block}", "Continues a program block, or starts it.",
            (layout, s) => SicBlocks.Of(layout).Use(layout, s[block].Name, s.Span));
        set.Directive("USE", "", "Continues the default block.", (layout, s) => SicBlocks.Of(layout).Use(layout, null, s.Span));

        var address = ValueOperand.Any("address", "where the next statement goes");
        set.Directive("ORG", $"{address}", "Moves the location counter.", (layout, s) => Org(layout, s[address]));
        set.Directive("ORG", "", "Moves the location counter back to where it was before ORG.",
            (layout, _) => SicBlocks.Of(layout).Return(layout));
    }

    private void AddData()
    {
        Values("BYTE", data.Byte, "Emits bytes.");
        Values("WORD", data.Word, "Emits words.");
        var text = new StringOperand("text", "the characters");
        set.Directive("BYTE", $"{text}", "Emits a byte for each character.", (layout, s) => layout.EmitBytes(s[text].Bytes))
            .Named("Characters");
        Reserve("RESB", 1, "bytes");
        Reserve("RESW", SicCpu.WordBytes, "words");
        set.Directive("LTORG", "", "Emits the literals that have been used since the last pool.", (layout, _) => layout.EmitLiterals());
    }

    private void Values(string mnemonic, ValueOperand value, string summary)
    {
        var values = new ListOperand("values", value);
        set.Directive(mnemonic, $"{values}", summary,
            (layout, s) => ItemsRead(layout, s[values]).ForEach(item => SicData.Emit(layout, value, item)));
    }

    private void Reserve(string mnemonic, int bytes, string what)
    {
        var count = ValueOperand.Any("count", $"the number of {what}");
        set.Directive(mnemonic, $"{count}", $"Sets {what} aside.",
            (layout, s) => layout.Reserve(bytes * (layout.Constant(s[count], 0, cpu.MemorySize / bytes, "count") ?? 0)));
    }

    private void Start(Layout layout, Statement statement, Argument? program, Argument? address)
    {
        var origin = address is { } given ? layout.Constant(given, 0, cpu.MemorySize - 1, "address") : null;
        if (!ModuleDirectives.TryStart(layout))
        {
            layout.Diagnostics.Report(Rules.Syntax, statement.Span,
                "START must come once, before the code and data; start another control section with CSECT");
            return;
        }

        Begin(layout, program, origin > 0 ? origin : null);
    }

    private void End(Layout layout, Statement statement)
    {
        if (!IsSicTools)
        {
            ModuleDirectives.End(layout, statement);
            return;
        }

        // SicTools reads on after END, in the default block.
        layout.EmitLiterals();
        SicBlocks.Of(layout).Use(layout, null, statement.Span);
    }

    private void Org(Layout layout, Argument address)
    {
        var origin = layout.Section.Origin.GetValueOrDefault();
        var offset = (address.Value as PlaceExpr)?.Offset
            ?? (layout.Constant(address, origin, cpu.MemorySize, "address") - origin)
            ?? layout.Section.Position;
        if (offset < 0 || offset > cpu.MemorySize)
        {
            layout.Diagnostics.Report(Rules.OutOfRange, address.Span,
                "ORG must stay between the start of its control section and the end of memory, "
                    + $"and this is {Numerals.Decimal(offset)} from that start");
            return;
        }

        SicBlocks.Of(layout).Leave(layout, offset);
    }

    private sealed class State
    {
        /// <summary>The file's first control section, once another has followed it.</summary>
        public ObjectModule? First { get; set; }

        /// <summary>The operand of the EQU in hand, before its names were bound.</summary>
        public Expr WrittenValue { get; set; } = Expr.Unknown;
    }

    /// <summary>The operand of START, which the book reads as hex.</summary>
    private sealed class StartAddress(bool isHex) : ValueOperand("address", 0, long.MinValue, long.MaxValue, "the address to load at")
    {
        public override string Expected => isHex ? "an address in hex" : base.Expected;

        public override object? Read(Scanner scanner)
        {
            var isBareHex = isHex && Literals.DigitValue(scanner.Current) < 16 && scanner.Peek(1) is not ('x' or 'X');
            return isBareHex ? SicDialect.ReadSuffixedHex(scanner) ?? Literals.ReadDigits(scanner, 0, 16) : base.Read(scanner);
        }
    }

    /// <summary>The operand of END, which stands in the last control section but names a label of the first.</summary>
    private sealed class EntryAddress(long last) : ValueOperand("entry", 0, 0, last, "address at which execution starts")
    {
        public override object Bind(Layout layout, Argument argument)
        {
            var first = layout.State<State>().First;
            return argument.Value is NameExpr label && first?.Symbols.Find(label.Name)?.Value is not null
                ? first.Symbols.Bind(label, first.Sections[0])
                : base.Bind(layout, argument);
        }
    }

    private sealed class EquatedValue() : ValueOperand("value", 0, long.MinValue, long.MaxValue, "its value")
    {
        public override object Bind(Layout layout, Argument argument)
        {
            layout.State<State>().WrittenValue = argument.Value;
            return base.Bind(layout, argument);
        }
    }

    private sealed class ExternalName() : NameOperand("name", "the symbol")
    {
        public override object? Read(Scanner scanner)
        {
            var read = base.Read(scanner);
            SicDialect.SkipToComma(scanner);
            return read;
        }
    }

    private sealed class FloatConstant(SicData data, bool padsShort) : Operand("number", 0, "six bytes")
    {
        public override string Expected => "a floating-point number";

        public override object? Read(Scanner scanner) => data.ReadBytes(scanner) switch
        {
            null => scanner.Dialect.ReadReal(scanner) is { } text ? data.FloatBytes(text) : null,
            { Length: SicCpu.FloatBytes } bytes => bytes,
            { Length: < SicCpu.FloatBytes } bytes when padsShort => (byte[])[.. bytes, .. new byte[SicCpu.FloatBytes - bytes.Length]],
            _ => null,
        };
    }
}
