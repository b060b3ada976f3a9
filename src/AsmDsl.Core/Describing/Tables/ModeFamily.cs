using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Operands;
using AsmDsl.Describing.Reading;

namespace AsmDsl.Describing.Tables;

/// <summary>A <c>modes</c> declaration. Its rows are read anew for each choice of its parameters that an operand makes.</summary>
internal sealed class ModeFamily(Description description, Token name, Token[] parameters, int width, List<Line> rows)
{
    private const int WidestHead = 32;

    /// <summary>By the values of the parameters. An instance that has mistakes is null.</summary>
    private readonly Dictionary<string, ModeInstance?> instances = [];

    /// <summary>The bits of an operand's field.</summary>
    public int Width => width;

    public static void DeclareAll(Description description)
    {
        foreach (var line in description.LinesOf("modes"))
        {
            description.Read(line with { Children = [] }, tokens =>
            {
                var name = tokens.Name("the name of the table");
                description.Names.Declare(name, DeclarationKind.Modes);
                var parameters = Array.ConvertAll(Definition.ReadParameters(tokens, allowsReferences: false), parameter => parameter.Name);
                tokens.Expect(":");
                var width = OperandOptions.ReadWidth(description, tokens, WidestHead);
                if (line.Children.Count is 0 or > DescriptionLimits.ModesInTable)
                {
                    throw DescriptionException.Limit(name.Span, $"a table has 1 to {DescriptionLimits.ModesInTable} modes under it");
                }

                description.Names.Define(name.Text, new ModeFamily(description, name, parameters, width, line.Children));
            });
        }
    }

    /// <summary>Checks the tables that no operand has, where they need no parameters.</summary>
    public static void CheckUnused(Description description)
    {
        foreach (var table in description.Names.Declarations.FindAll(declaration => declaration.Kind == DeclarationKind.Modes))
        {
            description.Mistakes.Try(() => ((ModeFamily)description.Names.Find(table.Name)!).CheckIfPlain());
        }
    }

    public ModeInstance Instance(Token use, long[] arguments)
    {
        if (arguments.Length != parameters.Length)
        {
            var heading = parameters.Length == 0 ? name.Text : $"{name.Text}({string.Join(", ", parameters.Select(each => each.Text))})";
            throw DescriptionException.Impossible(use.Span, $"this table is declared as {heading}; give it a number for each parameter");
        }

        var key = string.Join(",", arguments);
        if (!instances.TryGetValue(key, out var instance))
        {
            instance = instances[key] = Read(arguments);
        }

        return instance ?? throw DescriptionException.Consequence();
    }

    private void CheckIfPlain()
    {
        if (parameters.Length == 0)
        {
            Instance(name, []);
        }
    }

    private ModeInstance? Read(long[] arguments)
    {
        var mistakes = description.Mistakes;
        var overlaps = new Overlaps(description.Instructions.Digits > 0);
        var modes = new List<ModeRow>();
        var results = new List<(ModeRow Mode, Node Last)>();
        var faulty = rows.Count(row => !mistakes.Try(() =>
        {
            var (mode, last) = ReadRow(row, arguments);
            modes.Add(mode);
            if (last is not null)
            {
                results.Add((mode, last));
                overlaps.RequireNone(mode.Bits, results.Select(result => result.Mode.Bits).Take(results.Count - 1));
            }
        }));

        // The modes must agree in width, which numbers take from the rest.
        var (model, _) = results.Find(result => !result.Mode.Value!.IsNumber);
        faulty += results.Count(result => model is not null && !mistakes.Try(() =>
            result.Mode.Value = Widths.Fit(result.Mode.Value!, result.Last, model.Value!.Width, $"the mode '{model.Name}'")));
        var isSound = faulty == 0 && modes.Where(mode => mode.Value is null).All(mode => mistakes.Try(() =>
            mode.Spells = overlaps.RequireSome(mode.Bits, results.Select(result => result.Mode), other => other.Bits)));
        return isSound ? new ModeInstance(name.Text, modes, model?.Value!.Width ?? Typed.NumberWidth) : null;
    }

    private (ModeRow Mode, Node? Last) ReadRow(Line row, long[] arguments)
    {
        var columns = Rows.Columns(row, "name", "syntax", "bits", "summary", "meaning");
        var tokens = new TokenReader(columns[0]);
        var modeName = tokens.Name("the name of the mode").Text;
        tokens.End();
        var syntax = RowSyntax.Read(columns[1], description.Names);
        var bits = new BitsReader(description, syntax.Operands, width).Read(columns[2], modeName);
        var mode = new ModeRow(modeName, syntax, bits, Rows.SummaryOf(columns[3]));
        if (Rows.MeaningOf(row, columns[4]) is not { } meaning)
        {
            return (mode, null);
        }

        var binder = new Binder(description, syntax.Operands);
        for (var i = 0; i < arguments.Length; i++)
        {
            binder.Constants[parameters[i].Text] = Typed.Number(arguments[i]);
        }

        mode.Value = binder.Result(meaning);
        mode.Operations = binder.Operations;
        return (mode, meaning.Parts[meaning.Parts.Length - 1]);
    }
}
