using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Linking;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Machines.M68000;

/// <summary>Finds <c>SIZE EQU 4 * 2</c>, which is 4 and a comment.</summary>
internal sealed class CutExpressionRule : IProgramRule
{
    public void Check(LinkedProgram program, DiagnosticBag diagnostics)
    {
        foreach (var comment in program.Modules.SelectMany(module => module.Comments))
        {
            if (comment is not { Origin: SourceText source, Start: > 0 })
            {
                continue;
            }

            var text = comment.Text.Split(';')[0].TrimEnd();
            if (IsRestOfExpression(program.Machine.Dialect, text) && EndsInValue(program.Machine, source.Text, comment.Start))
            {
                diagnostics.Report(
                    Rules.MisleadingSource,
                    new SourceSpan(source, comment.Start + 1, text.Length - 1),
                    $"a blank ends the operands, so '{text.Trim()}' is a comment; "
                        + "take the blanks out of the expression, or put ; before the comment");
            }
        }
    }

    private static bool IsRestOfExpression(Dialect dialect, string comment)
    {
        if (comment is not [' ', var sign, ' ', var first, ..] || !comment.Skip(3).All(dialect.IsNamePart))
        {
            return false;
        }

        // Comments often start with a star or a dash, so after those only a number counts.
        var isNumber = first == '$' || char.IsDigit(first);
        return sign is '+' or '/' || (sign is '*' or '-' && isNumber);
    }

    private static bool EndsInValue(Machine machine, string text, int end)
    {
        var start = end;
        while (start > 0 && machine.Dialect.IsNamePart(text[start - 1]))
        {
            start--;
        }

        var word = text.Substring(start, end - start);
        return word.Length > 0 && !machine.Dialect.IsReservedName(word) && machine.Instructions.Find(word) is null;
    }
}
