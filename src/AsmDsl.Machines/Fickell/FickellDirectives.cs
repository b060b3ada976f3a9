using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Machines.Fickell;

/// <summary>The FICKELL's directives.</summary>
internal sealed class FickellDirectives(InstructionSet set)
{
    private const int Last = FickellCpu.PageSize - 1;

    private readonly ValueOperand page = ValueOperand.Any("page", "the page, 0 to 3");
    private readonly ValueOperand location = ValueOperand.Any("location", "the place on the page, 0 to 4095");
    private readonly ValueOperand count = ValueOperand.Any("count", "the number of words");

    public void Add()
    {
        var moduleName = new LineLabelOperand("name", "the name of the module");
        var placeName = new LineLabelOperand("label", "a label for the new place, which other modules can see");
        Placing("STT", moduleName, "Names the module, and says where it is loaded.", Start);
        Placing("RESET", placeName, "Goes on at another place.", Reset);

        var module = new NameOperand("name", "the name of the module");
        set.Directive("END", $"{module}", "Ends the module.", (layout, s) => End(layout, s, s[module])).TextOnly();
        set.Directive("END", "", "Ends the module.", (layout, s) => End(layout, s, null));

        var entry = new FickellAddress("entry") { IsCode = true };
        set.Directive("AEXS", $"{entry}", "Says where execution starts, if not at the first address.", (layout, s) =>
        {
            layout.Module.Entry = s[entry];
            ModuleDirectives.Check(layout, s, entry, s[entry]);
        });

        var names = new ListOperand("names", new NameOperand("name", "the symbol"));
        set.Directive("ENT", $"{names}", "Lets other modules see these labels.",
            (layout, s) => Declare(layout, s, s[names], Visibility.Exported));
        set.Directive("EXT", $"{names}", "Says that other modules define these labels.",
            (layout, s) => Declare(layout, s, s[names], Visibility.Imported));

        AddEquates();
        AddData();
    }

    /// <summary>A number that layout needs, which a label cannot give because the linker may move it.</summary>
    private static long? Number(Layout layout, Statement statement, Argument value, long maximum, string what)
    {
        if (Relocation.Of(value.Value).Moves == 0)
        {
            return layout.Constant(value, 0, maximum, what);
        }

        layout.Diagnostics.Report(Rules.IllegalOperand, value.Span,
            $"{statement.Form.Mnemonic}'s {what} must be a number or an equated label, and this is an address");
        return null;
    }

    private static void Start(Layout layout, Statement statement, Argument? name, long? address)
    {
        var module = layout.Module;
        var followsData = !ModuleDirectives.TryStart(layout);
        var isFirstPlace = module.Sections is [] or [{ Origin: null }];
        if (!isFirstPlace || module.Placements.Exists(placement => placement.Kind == ContentKind.Instruction))
        {
            layout.Diagnostics.Report(Rules.Syntax, statement.Span, "STT must come once, before the code; go on elsewhere with RESET");
            return;
        }

        module.Name = name?.Name;
        var section = layout.StartSection(name?.Name ?? "code", SectionKind.Code, address ?? 0);
        if (followsData)
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, statement.Span,
                "STT should come first; the data before it goes from address 0, and execution starts here");
            module.Entry ??= new Argument(new PlaceExpr(section, 0), statement.Span);
        }
    }

    private static void Reset(Layout layout, Statement statement, Argument? label, long? address)
    {
        if (address is not null)
        {
            layout.StartSection(layout.Section.Name, SectionKind.Code, address);
        }

        if (label is { } name)
        {
            layout.DefineLabel(name.Name, name.Span);
            layout.Symbols.Declare(name.Name, Visibility.Exported, name.Span);
        }
    }

    private static void End(Layout layout, Statement statement, Argument? name)
    {
        ModuleDirectives.RefuseLabel(layout, statement, Rules.MisleadingSource);
        ModuleDirectives.End(layout, statement);
        if (name is { } given && layout.Module.Name is { } own && given.Name != own)
        {
            layout.Diagnostics.Report(Rules.Syntax, given.Span,
                $"END must name the module, which STT calls '{own}'; to start elsewhere, use AEXS");
        }

        if (FirstCodeAfter(statement.Span) is { } unread)
        {
            layout.Diagnostics.Report(Rules.MisleadingSource, unread, "nothing after END is assembled; move this before it");
        }
    }

    private static SourceSpan? FirstCodeAfter(SourceSpan span)
    {
        if (span.Origin is not SourceText source)
        {
            return null;
        }

        for (var number = source.LineAt(span.Start) + 1; number <= source.LineCount; number++)
        {
            var line = source.Line(number);
            var isBlankOrComment = line.Text.Trim() is [] or [':', ..];
            if (!isBlankOrComment)
            {
                return line;
            }
        }

        return null;
    }

    private static void Declare(Layout layout, Statement statement, Argument names, Visibility visibility)
    {
        ModuleDirectives.RefuseLabel(layout, statement, Rules.MisleadingSource);
        ModuleDirectives.Declare(layout, names, visibility);
    }

    private static void EmitCharacters(Layout layout, long count, Argument text)
    {
        if (text.Bytes.Length is 0 or > FickellTransfer.CharactersPerWord)
        {
            layout.Diagnostics.Report(Rules.OutOfRange, text.Span,
                $"a word holds 1 to 4 characters, and this has {Numerals.Decimal(text.Bytes.Length)}; write one CHC for each four");
        }

        layout.Fill(count, FickellDevices.Pack(text.Bytes));
    }

    /// <summary>Adds a directive that takes a page and a place, or a place on the page in hand, with or without its label.</summary>
    private void Placing(string mnemonic, LineLabelOperand label, string summary, Action<Layout, Statement, Argument?, long?> apply)
    {
        foreach (var syntax in (Syntax[])[$"{label}{page},{location}", $"{label}{location}", $"{page},{location}", $"{location}"])
        {
            set.Directive(mnemonic, syntax, summary, (layout, s) =>
            {
                var current = layout.HasSection ? layout.Section.Origin.GetValueOrDefault() / FickellCpu.PageSize : 0;
                var onPage = s.Form.Operands.Contains(page) ? Number(layout, s, s[page], FickellCpu.Pages - 1, "page") : current;
                var address = (onPage * FickellCpu.PageSize) + Number(layout, s, s[location], Last, "location");
                apply(layout, s, s.Form.TakesLineLabel ? s[label] : null, address);
            });
        }
    }

    private void AddEquates()
    {
        var name = new LineLabelOperand("name", "the symbol");
        var value = ValueOperand.Any("value", "its value");
        var address = new FickellAddress("value", "value");
        set.Directive("EQU", $"{name}{value}", "Gives a name to a number, an earlier label or the star.",
            (layout, s) => Equate(layout, s, ModuleDirectives.RequireEarlier(layout, s, s[value])));
        set.Directive("EQUE", $"{name}{value}", "Gives a name to a sum, which may use later labels.", (layout, s) =>
        {
            // A later label may be used, but not one from another module: asking for its value now reports that.
            var sum = s[value];
            var imported = Relocation.Of(sum.Value).Externals
                .Select(term => term.Symbol)
                .FirstOrDefault(symbol => symbol.Visibility == Visibility.Imported);
            var definition = imported is null
                ? sum.Value
                : ModuleDirectives.RequireEarlier(layout, s, sum with { Payload = new SymbolExpr(imported, sum.Span) });
            Equate(layout, s, definition);
        });
        set.Synonym("EQU.E", "EQUE", textOnly: true);

        void Equate(Layout layout, Statement s, Expr bound)
        {
            var fits = bound is not NumberExpr || layout.Constant(s[value], 0, Last, "value") is not null;
            layout.Symbols.Define(s[name].Name, fits ? bound : Expr.Unknown, s[name].Span);
            if (bound is not NumberExpr && bound != Expr.Unknown)
            {
                ModuleDirectives.Check(layout, s, address, s[value]);
            }
        }
    }

    private void AddData()
    {
        set.Directive("SKS", $"{count}", "Sets words aside.", (layout, s) => layout.Reserve(Count(layout, s)));

        var number = new FickellWord("32-bit word");
        var text = new FickellCharacters();
        set.Directive("NUM", $"{number}", "Emits a number.", (layout, s) => layout.EmitValue(number, s[number]));
        set.Directive("NUM", $"{count}*{number}", "Emits a number several times.", (layout, s) =>
        {
            for (var left = Count(layout, s); left > 0; left--)
            {
                layout.EmitValue(number, s[number]);
            }
        });
        set.Directive("CHC", $"{text}", "Emits a word of characters, padded with blanks.",
            (layout, s) => EmitCharacters(layout, 1, s[text]));
        set.Directive("CHC", $"{count}*{text}", "Emits a word of characters several times.",
            (layout, s) => EmitCharacters(layout, Count(layout, s), s[text]));

        var address = new FickellAddressConstant(0, FickellCpu.MemorySize - 1, "address");
        var sum = FickellAddressConstant.Sum;
        set.Directive("ADC", $"{address}", "Emits an address.", (layout, s) => layout.EmitValue(address, s[address]));
        set.Directive("ADCE", $"{sum}", "Emits a sum of addresses and numbers.", (layout, s) => layout.EmitValue(sum, s[sum]));
        set.Synonym("ADC.E", "ADCE", textOnly: true);
    }

    private long Count(Layout layout, Statement statement) => Number(layout, statement, statement[count], Last, "count") ?? 1;
}
