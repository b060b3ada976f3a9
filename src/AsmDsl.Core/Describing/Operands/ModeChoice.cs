using AsmDsl.Describing.Meanings;
using AsmDsl.Describing.Reading;
using AsmDsl.Describing.Tables;
using AsmDsl.Isa;

namespace AsmDsl.Describing.Operands;

/// <summary>What follows the colon of an <c>operand</c> that has modes.</summary>
/// <param name="Table">The table.</param>
/// <param name="Arguments">The values of its parameters.</param>
/// <param name="Listed">The modes after <c>except</c> or <c>only</c>.</param>
/// <param name="IsOnly">Whether those are the ones that are allowed.</param>
/// <param name="Summary">What the operand is.</param>
internal sealed record ModeChoice(Token Table, long[] Arguments, List<Token> Listed, bool IsOnly, string? Summary)
{
    public static ModeChoice Read(TokenReader tokens)
    {
        var table = tokens.Take();
        var arguments = new List<long>();
        if (tokens.Try("("))
        {
            do
            {
                arguments.Add(tokens.Number("a number", long.MinValue, long.MaxValue));
            }
            while (tokens.Try(","));
            tokens.Expect(")");
        }

        var restriction = tokens.Try(",") ? tokens.OneOf("except", "only") : null;
        var listed = restriction is null ? [] : NameList.Read(tokens, "the name of a mode");
        return new ModeChoice(table, [.. arguments], listed, restriction == "only", tokens.TryText());
    }

    public DescribedOperand Make(Description description, string name)
    {
        var family = description.Names.Require<ModeFamily>(Table, DeclarationKind.Modes, "table of modes");
        var instance = family.Instance(Table, Arguments);
        if (Listed.Find(listed => !instance.Rows.Exists(row => row.Name == listed.Text)) is { } unknown)
        {
            throw DescriptionException.Unknown(unknown, "mode", instance.Rows.Select(row => row.Name));
        }

        var named = instance.Rows.FindAll(row => Listed.Exists(listed => listed.Text == row.Name) == IsOnly);
        var decoded = named.FindAll(row => row.Value is not null);
        if (decoded.Count == 0)
        {
            throw DescriptionException.Impossible(Table.Span, "this leaves the operand no mode that has a meaning");
        }

        // Another spelling of a mode that is left out is left out with it.
        var allowed = named.FindAll(row => row.Value is not null || row.Spells.Any(decoded.Contains));
        var (table, modes) = instance.TableFor(allowed);
        var allowedModes = new HashSet<Mode>(allowed.Select(row => modes[row]));
        var operand = new ModeOperand(name, family.Width, table, Summary ?? "an operand", allowedModes.Contains)
        {
            Modes = [.. RowSyntax.InMatchingOrder(table.Modes)],
        };
        var value = Typed.Place(instance.Width, frame => frame.Locate(operand)) with
        {
            IsWritable = decoded.TrueForAll(row => row.Value!.IsWritable),
            IsInMemory = decoded.TrueForAll(row => row.Value!.IsInMemory),
        };
        return new DescribedOperand(operand, value)
        {
            Accepted = [.. decoded.SelectMany(row => row.Bits.Encoding.Heads(family.Width)).Distinct()],
            Modes = [.. decoded.Select(row => (row.Name, row.Value!))],
            Operations = decoded.Max(row => row.Operations),
            Nesting = 1 + instance.Rows.SelectMany(row => row.Syntax.Operands).Select(each => each.Nesting).DefaultIfEmpty().Max(),
        };
    }
}
