using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;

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
            layout.Module.Entry = s[entry];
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
        layout.HasEnded = true;
    }

    private static void Declare(Layout layout, Statement statement, Argument names, Visibility visibility)
    {
        ModuleDirectives.RefuseLabel(layout, statement, Rules.Syntax);
        ModuleDirectives.Declare(layout, names, visibility);
    }

    private static void Start(Layout layout, Statement statement, Argument? name, Argument? address)
    {
        if (layout.HasSection)
        {
            layout.Diagnostics.Report(Rules.Syntax, statement.Span, ".ORIG must come once, before the code and data");
            return;
        }

        layout.Module.Name = name?.Name;
        var origin = address is { } given ? layout.Constant(given, 0, LastAddress, "address") : null;
        layout.StartSection(name?.Name ?? "code", SectionKind.Code, origin);
    }
}
