using AsmDsl.Assembling;
using AsmDsl.Describing.Reading;
using AsmDsl.Diagnostics;
using AsmDsl.Disassembling;
using AsmDsl.Isa;
using AsmDsl.Linking;

namespace AsmDsl.Describing.Styles;

/// <summary>The directives of a style that suit one machine. Making it adds them to the machine's instruction set.</summary>
internal sealed class DirectiveTable
{
    private readonly StyleRules rules;
    private readonly StyleTarget target;
    private readonly DataDirectives data;
    private readonly LayoutDirectives layout;

    public DirectiveTable(StyleRules rules, StyleTarget target, Mistakes mistakes)
    {
        this.rules = rules;
        this.target = target;
        data = new DataDirectives(rules, target);
        layout = new LayoutDirectives(rules, target.Instructions);
        BareValue = data.BareValue();
        foreach (var directive in rules.Directives)
        {
            if (FindObstacle(directive) is not { } obstacle)
            {
                Add(directive);
            }
            else if (directive.Span is { } span)
            {
                mistakes.Report(Rules.ImpossibleDescription, span, obstacle);
            }
        }
    }

    public List<StyleDirective> All { get; } = [];

    public Form BareValue { get; }

    /// <summary>How disassembly writes what is not an instruction.</summary>
    public SourceStyle DisassemblyStyle()
    {
        var set = target.Instructions;
        var cells = Template("{values}", action => IsData(action, cells: 1));
        var hasSections = set.Space != target.Data
            && All.Exists(each => each.Action is { Kind: ActionKind.Section, Section: SectionKind.Data });
        var origin = Template("{address}", action => action.Kind is ActionKind.Origin or ActionKind.Segment);
        return new SourceStyle
        {
            Origin = origin,
            Section = hasSections ? (segment, _) => StartSection(segment, origin) : null,
            Cells = cells,
            Units = set.UnitCells > 1 ? Template("{values}", action => IsData(action, set.UnitCells)) : null,
            CellsPerLine = cells is not null && set.Space.CellBytes == 1 ? 8 : 1,
            Reserve = Template("{count}", action => action.Kind == ActionKind.Reserve && target.CellsFor(action.Bits, target.Data) == 1),
            End = Template("{entry}", action => action.Kind is ActionKind.End or ActionKind.Entry),
        };
    }

    private IEnumerable<string> StartSection(Segment segment, string? origin)
    {
        var kind = segment.Space == target.Data ? SectionKind.Data : SectionKind.Code;
        if (All.Find(each => each.Action.Kind == ActionKind.Section && each.Action.Section == kind) is { } section)
        {
            yield return section.Name;
        }

        if (origin is not null)
        {
            yield return origin.Replace("{address}", new NumberSyntax(rules).FormatPattern(segment.Address));
        }
    }

    private bool IsData(DirectiveAction action, int cells) => action is { Kind: ActionKind.Data, IsNamed: false }
        && (action.Radix ?? rules.Radix) == rules.Radix
        && target.CellsFor(action.Bits, target.Instructions.Space) == cells;

    private string? Template(string hole, Func<DirectiveAction, bool> matches) => All.Find(each => matches(each.Action)) switch
    {
        null => null,
        var directive when rules.WritesCalls => $"{directive.Name}({hole})",
        var directive => $"{directive.Name} {hole}",
    };

    private string? FindObstacle(StyleDirective directive)
    {
        if (target.Instructions.Find(directive.Name) is not null)
        {
            return $"'{directive.Name}' is an instruction already; give the directive another name";
        }

        if (rules.WritesCalls && directive.IsSymbol)
        {
            return "where operands are written as calls, a directive must be a word";
        }

        var bits = directive.Action.Bits;
        var fits = target.CellsFor(bits, target.Data) is not null || target.CellsFor(bits, target.Instructions.Space) is not null;
        return fits ? null : $"{bits} bits are not a whole number of the {target.CellBitsOf(target.Data)}-bit cells";
    }

    private void Add(StyleDirective directive)
    {
        var isSynonym = All.Exists(earlier => DoTheSame(earlier.Action, directive.Action));
        All.Add(directive);
        var forms = AddForms(directive).ToList();
        foreach (var form in forms.Skip(isSynonym ? 0 : 1))
        {
            form.TextOnly();
        }

        if (directive.IsSymbol && !isSynonym)
        {
            forms[0].Named(directive.Action.Kind.ToString());
        }
    }

    private bool DoTheSame(DirectiveAction a, DirectiveAction b) => WithCellCount(a) == WithCellCount(b);

    private DirectiveAction WithCellCount(DirectiveAction action) =>
        action with { Bits = target.CellsFor(action.Bits, target.Data) ?? -action.Bits };

    private IEnumerable<Form> AddForms(StyleDirective directive)
    {
        var (name, action, _) = directive;
        return action.Kind switch
        {
            ActionKind.Origin => layout.AddOrigin(directive),
            ActionKind.Segment => layout.AddSegment(name),
            ActionKind.Section => [layout.AddSection(name, action.Section)],
            ActionKind.Data => data.AddData(name, action),
            ActionKind.Float => data.AddFloat(name, action),
            ActionKind.String => data.AddString(name, action),
            ActionKind.Reserve => data.AddReserve(name, action),
            ActionKind.Align => [layout.AddAlign(name, action)],
            ActionKind.Literals => [layout.AddLiterals(name)],
            ActionKind.Equate => layout.AddEquate(directive),
            ActionKind.Label => [layout.AddLabel(name)],
            ActionKind.Export => [layout.AddDeclaration(name, Visibility.Exported)],
            ActionKind.Import => [layout.AddDeclaration(name, Visibility.Imported)],
            ActionKind.Entry => [layout.AddEntry(name)],
            ActionKind.End => layout.AddEnd(name),
            _ => [],
        };
    }
}
