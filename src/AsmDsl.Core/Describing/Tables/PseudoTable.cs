using AsmDsl.Describing.Reading;
using AsmDsl.Isa;
using AsmDsl.Parsing;

namespace AsmDsl.Describing.Tables;

/// <summary>Reads the rows under <c>pseudo</c>. Their syntax shapes the dialect, and their expansions are then read in it.</summary>
internal sealed class PseudoTable(Description description, InstructionTable instructions)
{
    private readonly Dictionary<Form, PseudoInstruction> pseudos = [];
    private bool isComplete;

    public void ReadRows() => isComplete = description.Mistakes.TryEach(Rows.Under(description, "pseudo"), Read) && instructions.IsComplete;

    public void ReadExpansions(Dialect dialect)
    {
        foreach (var pseudo in isComplete ? pseudos.Values.OrderBy(each => each.Form.Index).ToList() : [])
        {
            description.Mistakes.Try(() => pseudo.ReadExpansion(description, dialect, pseudos));
        }
    }

    private void Read(Line row)
    {
        var columns = Rows.Columns(row, "syntax", "summary", "instructions");
        var (mnemonic, rest) = Rows.SplitMnemonic(columns[0]);
        var syntax = RowSyntax.Read(rest, description.Names);
        if (syntax.Operands.Find(operand => operand.IsLiteral) is { } literal)
        {
            var message = $"'{literal.Operand.Name}' is a literal; take a plain value, and pass it to an instruction that pools it";
            throw DescriptionException.Impossible(rest, message);
        }

        row.Children.ForEach(line => line.RequireNoChildren());
        var pseudo = new PseudoInstruction(syntax, [columns[2], .. row.Children.Select(line => line.Span)]);
        var form = description.Instructions.Synthetic(mnemonic.Text, syntax.ToSyntax(), Rows.SummaryOf(columns[1]), pseudo.Expand);
        pseudo.Form = form;
        description.AddRow(form, mnemonic);
        if (instructions.Follow(form, syntax) is { } earlier)
        {
            if (!pseudos.TryGetValue(earlier, out var shorter) || !syntax.HasValues)
            {
                throw DescriptionException.Twice(mnemonic, $"a row that is written as '{form}' is", description.Rows[earlier]);
            }

            shorter.Otherwise = pseudo;
        }

        pseudos[form] = pseudo;
    }
}
