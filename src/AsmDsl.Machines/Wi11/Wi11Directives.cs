using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Wi11;

/// <summary>The Wi11's pseudo-ops.</summary>
internal static class Wi11Directives
{
    private const int LastAddress = 0xFFFF;

    public static void Add(InstructionSet set)
    {
        var address = ValueOperand.Any("address", "the address to load at");
        AddSegment(set, address);
        AddEquate(set);
        AddData(set);
        AddLinking(set, address);
    }

    private static void AddSegment(InstructionSet set, ValueOperand address)
    {
        var segment = new LineLabelOperand("segment", "the name of the segment");
        set.Directive(".ORIG", $"{segment}{address}", "Names the segment, and says where it is loaded.",
            (layout, s) => Start(layout, s, s[segment], s[address]));
        set.Directive(".ORIG", $"{segment}", "Names a segment that the linker may put anywhere.",
            (layout, s) => Start(layout, s, s[segment], null)).Named("Relocatable");
        set.Directive(".ORIG", $"{address}", "Says where the program is loaded.", (layout, s) => Start(layout, s, null, s[address]));

        var entry = new ValueOperand("entry", 0, 0, LastAddress, "address at which execution starts");
        set.Directive(".END", "", "Ends the program, which starts at its first address.", End);
        set.Directive(".END", $"{entry}", "Ends the program, and says where it starts.", (layout, s) =>
        {
            SetEntry(layout, s[entry]);
            ModuleDirectives.Check(layout, s, entry, s[entry]);
            End(layout, s);
        });
    }

    private static void AddEquate(InstructionSet set)
    {
        var name = new LineLabelOperand("name", "the symbol");
        var value = new ValueOperand("value", 0, short.MinValue, ushort.MaxValue, "value");
        set.Directive(".EQU", $"{name}{value}", "Gives a name to a value.", (layout, s) =>
        {
            var fits = s[value].Number is null || layout.Constant(s[value], value.Minimum, value.Maximum, "value") is not null;
            var definition = fits ? ModuleDirectives.RequireEarlier(layout, s, s[value]) : Expr.Unknown;
            layout.Symbols.Define(s[name].Name, definition, s[name].Span);
        });
    }

    private static void AddData(InstructionSet set)
    {
        var word = new Wi11Word("16-bit word");
        var text = new StringOperand("text", "the characters");
        var count = ValueOperand.Any("count", "the number of words");
        set.Directive(".FILL", $"{word}", "Emits one word.", (layout, s) => layout.EmitValue(word, s[word]));
        set.Directive(".STRZ", $"{text}", "Emits a word for each character, and then a zero.",
            (layout, s) => layout.EmitBytes([.. s[text].Bytes, 0]));
        set.Directive(".BLKW", $"{count}", "Sets words aside.",
            (layout, s) => layout.Reserve(layout.Constant(s[count], 1, LastAddress, "count") ?? 1));
    }

    private static void AddLinking(InstructionSet set, ValueOperand address)
    {
        var names = new ListOperand("names", new NameOperand("name", "the symbol"));
        set.Directive(".ENT", $"{names}", "Lets other segments see these symbols.",
            (layout, s) => Declare(layout, s, s[names], Visibility.Exported));
        set.Directive(".EXT", $"{names}", "Says that other segments define these symbols.",
            (layout, s) => Declare(layout, s, s[names], Visibility.Imported));
        set.Directive(".MAIN", "", "Says that execution starts in this segment.", (layout, _) => layout.Module.IsMain = true);
        set.Directive(".MAIN", $"{address}", "Says that execution starts in this segment, and where the linked segments are loaded.",
            (layout, s) =>
            {
                layout.Module.IsMain = true;
                layout.Module.LoadAddress = layout.Constant(s[address], 0, LastAddress, "address");
            });
    }

    private static void End(Layout layout, Statement statement)
    {
        ModuleDirectives.RefuseLabel(layout, statement, Rules.Syntax);
        ModuleDirectives.End(layout, statement);
    }

    /// <summary>In a relocatable segment a number counts from the segment's start, as the object file's E record does.</summary>
    private static void SetEntry(Layout layout, Argument entry)
    {
        var section = layout.Section;
        layout.Module.Entry = entry;
        if (entry.Number is { } number && section.Origin is null)
        {
            var offset = number - layout.Module.LoadAddress.GetValueOrDefault();
            if (offset >= 0 && offset < section.Length)
            {
                layout.Module.Entry = entry with { Payload = new PlaceExpr(section, offset) };
            }
        }

        var value = layout.Module.Entry.Value.Value;
        layout.Module.Fixups.Add(new LinkCheck(section, entry.Span, () => CheckEntry(section, value)));
    }

    private static Problem? CheckEntry(Section section, Expr entry)
    {
        if (entry is not (NumberExpr { Value: >= 0 and <= LastAddress } or PlaceExpr))
        {
            return null;
        }

        var address = Relocation.Of(entry).Value;
        var first = section.Address.GetValueOrDefault();
        if (section.Length == 0 || (address >= first && address < first + section.Length))
        {
            return null;
        }

        return new Problem(
            Rules.MisleadingSource,
            $"execution would start at {Hex(address)}, outside this segment ({Hex(first)} to {Hex(first + section.Length - 1)}); "
                + "give .END the label of the first instruction");

        static string Hex(long value) => "x" + Numerals.Hex((ushort)value, 4);
    }

    private static void Declare(Layout layout, Statement statement, Argument names, Visibility visibility)
    {
        ModuleDirectives.RefuseLabel(layout, statement, Rules.Syntax);
        ModuleDirectives.Declare(layout, names, visibility);
    }

    private static void Start(Layout layout, Statement statement, Argument? name, Argument? address)
    {
        var origin = address is { } given ? ReadOrigin(layout, given) : null;
        if (!ModuleDirectives.TryStart(layout))
        {
            layout.Diagnostics.Report(Rules.Syntax, statement.Span, ".ORIG must come once, before the code and data");
            return;
        }

        if (name is { Name.Length: > Wi11ObjectFormat.NameLength } longName)
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, longName.Span,
                $"an object file has {Wi11ObjectFormat.NameLength} characters for a segment's name, "
                    + $"so this one becomes '{longName.Name.Substring(0, Wi11ObjectFormat.NameLength)}'; shorten it");
        }

        layout.Module.Name = name?.Name;
        layout.StartSection(name?.Name ?? "code", SectionKind.Code, origin);
    }

    private static long? ReadOrigin(Layout layout, Argument address)
    {
        if (address.Value is SymbolExpr { Symbol: { Value: null } symbol } && Wi11Dialect.DescribeBadHex(symbol.Name) is { } reason)
        {
            layout.Diagnostics.Report(Rules.Syntax, address.Span, $"'{symbol.Name}' is not an address; {reason}");
            return 0;
        }

        return layout.Constant(address, 0, LastAddress, "address");
    }
}
