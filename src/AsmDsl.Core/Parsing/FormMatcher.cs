using System.Runtime.CompilerServices;
using AsmDsl.Assembling;
using AsmDsl.Isa;
using AsmDsl.Text;

namespace AsmDsl.Parsing;

/// <summary>Matches the text of operands against the syntax of forms and modes.</summary>
internal static class FormMatcher
{
    /// <summary>The first form that takes all the operands and allows their modes; failing that, the first that takes them.</summary>
    public static Statement? Match(Scanner scanner, List<Form> forms, SourceSpan mnemonic, in Argument? label)
    {
        scanner.StartOperands();
        var start = scanner.Position;
        var (disallowed, disallowedEnd) = (default(Statement?), start);
        for (var i = 0; i < forms.Count; i++)
        {
            var form = forms[i];
            scanner.Position = start;
            if (Match(scanner, form, label) is not { } arguments || !EndsStatement(scanner, start))
            {
                continue;
            }

            if (AllowsModes(form, arguments))
            {
                return new Statement(form, arguments, mnemonic);
            }

            if (disallowed is null)
            {
                (disallowed, disallowedEnd) = (new Statement(form, arguments, mnemonic), scanner.Position);
            }
        }

        scanner.Position = disallowedEnd;
        return disallowed;
    }

    /// <summary>Whether each operand of a form allows the mode that its argument is in.</summary>
    public static bool AllowsModes(Form form, Argument[] arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            if (arguments[i].Payload is ModeUse use && !((ModeOperand)form.Holes[i]).Allows(use.Mode))
            {
                return false;
            }
        }

        return true;
    }

    public static bool TryRead(Scanner scanner, Operand operand, out Argument argument) => (argument = Read(scanner, operand)).Payload is not null;

    /// <summary>Reads the mode that goes furthest, and of those the first.</summary>
    public static object? ReadMode(Scanner scanner, ModeOperand operand)
    {
        if (scanner.Placeholders?.At(scanner.Current) is { Operand: ModeOperand passed } placeholder && passed.Table == operand.Table)
        {
            scanner.Position++;
            return placeholder.Argument.Payload;
        }

        // Noted first, so that the whole operand is named when no mode gets anywhere.
        scanner.Expect(operand.Expected);
        var (start, end) = (scanner.Position, -1);
        ModeUse? best = null;
        var modes = operand.Modes;
        for (var i = 0; i < modes.Length; i++)
        {
            scanner.Position = start;
            if (Match(scanner, modes[i], null) is { } parts && scanner.Position > end)
            {
                (best, end) = (new ModeUse(modes[i], parts), scanner.Position);
                if (scanner.Current is ']' or '\n' or '\r' || (scanner.Current == ',' && !operand.Table.HasBareCommas))
                {
                    break;
                }
            }
        }

        scanner.Position = Math.Max(start, end);
        return best;
    }

    /// <summary>Reads an operand. The result has no payload if the text is not one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Argument Read(Scanner scanner, Operand operand)
    {
        var before = scanner.Position;
        scanner.SkipBlanks();
        var start = scanner.Position;
        if (operand.Read(scanner) is { } payload)
        {
            return new Argument(payload, scanner.Placeholders is null ? new SourceSpan(scanner.Source, start, scanner.Position - start) : scanner.SpanFrom(start));
        }

        scanner.Position = start;
        scanner.Expect(operand.Expected);
        scanner.Position = before;
        return default;
    }

    private static Argument[]? Match(Scanner scanner, Template template, in Argument? label)
    {
        Argument[]? arguments = null;
        var next = 0;
        foreach (var (text, operand) in template.Parts)
        {
            if (operand is null)
            {
                if (scanner.TryLiteral(text))
                {
                    continue;
                }

                scanner.SkipBlanks();
                scanner.Expect(text);
                return null;
            }

            var (payload, span) = operand is LineLabelOperand ? label.GetValueOrDefault() : Read(scanner, operand);
            if (payload is null)
            {
                return null;
            }

            (arguments ??= new Argument[template.Holes.Length])[next++] = new Argument(payload, span);
        }

        return arguments ?? [];
    }

    private static bool EndsStatement(Scanner scanner, int operandsStart)
    {
        if (scanner.AtEnd || (scanner.Placeholders is null && scanner.Dialect.IsTrailingComment(scanner, hasOperands: scanner.Position > operandsStart)))
        {
            return true;
        }

        scanner.SkipAllBlanks();
        scanner.Expect("the end of the statement");
        return false;
    }
}
