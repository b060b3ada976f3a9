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
        // The statements of an expansion all have the span of the one that the user wrote.
        var word = scanner.Placeholders is null ? mnemonic : new SourceSpan(scanner.Source, 0, scanner.Position);
        scanner.StartOperands();
        var start = scanner.Position;
        Statement? disallowed = null;
        var disallowedEnd = start;
        for (var i = 0; i < forms.Count; i++)
        {
            var form = forms[i];
            scanner.Position = start;
            if (Match(scanner, form, label) is not { } arguments || !EndsStatement(scanner, start))
            {
                continue;
            }

            if (form.Suffix is not null && form.FindSuffix(scanner.Text, word.Start, word.Length) is { } suffix)
            {
                arguments[0] = arguments[0] with { Payload = suffix };
            }

            if (AllowsModes(form, arguments))
            {
                return new Statement(form, arguments, mnemonic);
            }

            if (disallowed is null)
            {
                disallowed = new Statement(form, arguments, mnemonic);
                disallowedEnd = scanner.Position;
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

    public static bool TryRead(Scanner scanner, Operand operand, out Argument argument)
    {
        argument = Read(scanner, operand);
        return argument.Payload is not null;
    }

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
        var start = scanner.Position;
        Mode? best = null;
        Argument[] bestParts = [];
        var bestEnd = -1;
        foreach (var mode in operand.Modes)
        {
            scanner.Position = start;
            if (Match(scanner, mode, null) is not { } parts || scanner.Position <= bestEnd)
            {
                continue;
            }

            best = mode;
            bestParts = parts;
            bestEnd = scanner.Position;
            if (NoModeGoesPast(scanner.Current, operand.Table))
            {
                break;
            }
        }

        scanner.Position = Math.Max(start, bestEnd);
        return best is null ? null : new ModeUse(best, bestParts);
    }

    private static bool NoModeGoesPast(char next, ModeTable table) => next switch
    {
        ']' or '\n' or '\r' => true,
        ',' => !table.HasBareCommas,
        _ => false,
    };

    /// <summary>Reads an operand. The result has no payload if the text is not one.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static Argument Read(Scanner scanner, Operand operand)
    {
        var before = scanner.Position;
        scanner.SkipBlanks();
        var start = scanner.Position;
        if (operand.Read(scanner) is { } payload)
        {
            return new Argument(payload, scanner.SpanFrom(start));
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

            var argument = operand is LineLabelOperand ? label.GetValueOrDefault() : Read(scanner, operand);
            if (argument.Payload is null)
            {
                return null;
            }

            // Made only now, because most templates that are tried fail at their first part.
            arguments ??= new Argument[template.Holes.Length];
            arguments[next++] = argument;
        }

        return arguments ?? [];
    }

    private static bool EndsStatement(Scanner scanner, int operandsStart)
    {
        if (scanner.AtEnd)
        {
            return true;
        }

        var isUsersText = scanner.Placeholders is null;
        if (isUsersText && scanner.Dialect.IsTrailingComment(scanner, hasOperands: scanner.Position > operandsStart))
        {
            return true;
        }

        scanner.SkipAllBlanks();
        scanner.Expect("the end of the statement");
        return false;
    }
}
