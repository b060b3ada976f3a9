using System.Text.RegularExpressions;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Linking;
using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>The directives of a style that place and name things. Each method adds forms, of which the first is the builder's.</summary>
internal sealed class LayoutDirectives(StyleRules rules, InstructionSet set)
{
    private const string OriginSummary = "Continues at an address.";

    private readonly ValueOperand address = ValueOperand.Any("address", "the address of what follows");
    private readonly ValueOperand value = ValueOperand.Any("value", "its value");
    private readonly LineLabelOperand lineLabel = new("name", "the symbol");
    private readonly DefinedName name = new("the symbol");
    private readonly ValueOperand entry = new("entry", 0, 0, Largest(set), "address at which execution starts");

    /// <summary>Continues the last section of a kind, or starts one.</summary>
    public static void UseSection(Layout layout, SectionKind kind, long? firstOrigin)
    {
        var section = NameOf(kind);
        if (kind == SectionKind.Code && firstOrigin is not null && !layout.Module.Sections.Exists(each => each.Name == section))
        {
            layout.StartSection(section, kind, firstOrigin);
        }
        else
        {
            layout.UseSection(section, kind);
        }
    }

    public IEnumerable<Form> AddOrigin(StyleDirective directive)
    {
        // Text takes the first form that matches, and this one needs a label.
        var labelled = directive.IsSymbol ? null : set.Directive(directive.Name, $"{lineLabel}{address}", OriginSummary, (layout, s) =>
        {
            MoveTo(layout, s[address]);
            layout.DefineLabel(s[lineLabel].Name, s[lineLabel].Span);
        });
        yield return set.Directive(directive.Name, $"{address}", OriginSummary, (layout, s) => MoveTo(layout, s[address]));
        if (labelled is not null)
        {
            yield return labelled;
        }
    }

    public IEnumerable<Form> AddSegment(string mnemonic)
    {
        var segment = new LineLabelOperand("segment", "the name of the segment");
        var placed = set.Directive(mnemonic, $"{segment}{address}", "Names the segment, and says where it is loaded.", (layout, s) =>
            MoveTo(layout, s[address]));
        var movable = set.Directive(mnemonic, $"{segment}", "Names a segment that the linker may put anywhere.", (_, _) => { });
        return [set.Directive(mnemonic, $"{address}", OriginSummary, (layout, s) => MoveTo(layout, s[address])), placed, movable];
    }

    public Form AddSection(string mnemonic, SectionKind kind) =>
        set.Directive(mnemonic, "", $"Continues the section of {NameOf(kind)}.", (layout, _) => UseSection(layout, kind, rules.Origin));

    public Form AddAlign(string mnemonic, DirectiveAction action)
    {
        if (action.Boundary is { } cells)
        {
            return set.Directive(mnemonic, "", $"Pads to a multiple of {cells}.", (layout, _) => layout.Align(cells));
        }

        if (action.IsPower)
        {
            var power = ValueOperand.Any("power", "the number of low address bits to clear");
            return set.Directive(mnemonic, $"{power}", "Pads to a power of two.", (layout, s) =>
                layout.Align(1L << (int)(layout.Constant(s[power], 0, 24, "power") ?? 0)));
        }

        var alignment = ValueOperand.Any("alignment", "a power of two");
        return set.Directive(mnemonic, $"{alignment}", "Pads to a multiple of so many cells.", (layout, s) => Align(layout, s[alignment]));
    }

    public Form AddLiterals(string mnemonic) =>
        set.Directive(mnemonic, "", "Emits the literals that have been used since the last pool.", (layout, _) => layout.EmitLiterals());

    public IEnumerable<Form> AddEquate(StyleDirective directive)
    {
        const string Summary = "Gives a name to a value.";
        if (rules.WritesCalls)
        {
            return [WithOperand()];
        }

        var labelled = set.Directive(directive.Name, $"{lineLabel}{value}", Summary, (layout, s) => Define(layout, s[lineLabel], s[value]));
        return directive.IsSymbol ? [labelled] : [WithOperand(), labelled];

        Form WithOperand() => set.Directive(directive.Name, $"{name}, {value}", Summary, (layout, s) =>
            Define(layout, DefinedName.Unquote(s[name]), s[value]));

        void Define(Layout layout, Argument symbol, Argument definition) =>
            layout.Symbols.Define(symbol.Name, definition.Value, symbol.Span, directive.Action.IsVariable);
    }

    /// <summary>Builders have labels of their own.</summary>
    public Form AddLabel(string mnemonic) => set.Directive(mnemonic, $"{name}", "Names the next address.", (layout, s) =>
        layout.DefineLabel(s[name].Name, DefinedName.Unquote(s[name]).Span)).TextOnly();

    public Form AddDeclaration(string mnemonic, Visibility visibility)
    {
        var names = new ListOperand("names", new NameOperand("name", "the symbol"));
        var summary = visibility == Visibility.Exported
            ? "Lets other files see these symbols."
            : "Says that other files define these symbols.";
        return set.Directive(mnemonic, $"{names}", summary, (layout, s) => ModuleDirectives.Declare(layout, s[names], visibility));
    }

    public Form AddEntry(string mnemonic) => set.Directive(mnemonic, $"{entry}", "Says where the program starts.", SetEntry);

    public IEnumerable<Form> AddEnd(string mnemonic) =>
    [
        set.Directive(mnemonic, $"{entry}", "Ends the source, and says where the program starts.", (layout, s) =>
        {
            SetEntry(layout, s);
            End(layout, s);
        }),
        set.Directive(mnemonic, "", "Ends the source.", End),
    ];

    private static long Largest(InstructionSet set) => (long)Math.Min(set.Space.AddressMask, long.MaxValue);

    private static string NameOf(SectionKind kind) => kind switch
    {
        SectionKind.Code => "code",
        SectionKind.Data => "data",
        _ => "zeros",
    };

    private static void Align(Layout layout, Argument alignment)
    {
        var cells = layout.Constant(alignment, 1, DirectiveAction.LargestAlignment, "alignment") ?? 1;
        if ((cells & (cells - 1)) == 0)
        {
            layout.Align(cells);
        }
        else
        {
            layout.Diagnostics.Report(Rules.OutOfRange, alignment.Span, "an alignment must be a power of two, such as 2 or 4");
        }
    }

    private static void MoveTo(Layout layout, Argument target)
    {
        var section = layout.Section;
        if (target.Value is PlaceExpr place && place.Section == section && place.Offset >= section.Position)
        {
            // A step forward needs no address, and so works in a section that the linker is yet to place.
            layout.Reserve(place.Offset - section.Position);
            return;
        }

        var last = (long)Math.Min(section.Space.AddressMask, long.MaxValue);
        if (layout.Constant(target, 0, last, "address") is { } origin)
        {
            layout.StartSection(section.Name, section.Kind, origin);
        }
    }

    /// <summary>Programs for the LC-3 may end each of several segments, and the later ones must not be dropped in silence.</summary>
    private void End(Layout layout, Statement statement)
    {
        ModuleDirectives.End(layout, statement);
        var starts = rules.Directives.FindAll(each => each.Action.Kind == ActionKind.Segment).ConvertAll(each => Regex.Escape(each.Name));
        if (starts.Count == 0 || statement.Span.Origin is not SourceText source)
        {
            return;
        }

        const RegexOptions AnyCase = RegexOptions.IgnoreCase | RegexOptions.CultureInvariant;
        var segment = new Regex($@"[\r\n][ \t]*({string.Join("|", starts)})[ \t]", AnyCase);
        if (segment.Match(source.Text, statement.Span.End).Groups[1] is { Success: true } found)
        {
            var message = $"nothing after the {statement.Span.Text} above is read; keep only the last one";
            layout.Diagnostics.Report(Rules.MisleadingSource, new SourceSpan(source, found.Index, found.Length), message);
        }
    }

    private void SetEntry(Layout layout, Statement statement)
    {
        layout.Module.Entry = statement[entry];
        layout.Module.IsMain = true;
        ModuleDirectives.Check(layout, statement, entry, statement[entry]);
    }
}
