using AsmDsl.Isa;

namespace AsmDsl.Editing.Language;

/// <summary>Shows the ways to write the statement that is being typed, and which operand comes now.</summary>
internal static class SignatureHelp
{
    public static object? At(Cursor cursor)
    {
        if (cursor.Mnemonic is not { } mnemonic || cursor.Prose?.Kind == TokenKind.Comment)
        {
            return null;
        }

        var forms = cursor.FormsOf(mnemonic).DistinctBy(form => form.ToString()).ToList();
        var signatures = mnemonic.Name is { Kind: NameKind.Macro } macro ? [Of(macro)] : forms.ConvertAll(Of);
        if (signatures.Count == 0)
        {
            return null;
        }

        var operand = OperandsBefore(cursor, mnemonic);
        var written = cursor.Program.PlacementsAt(mnemonic).Select(placement => forms.IndexOf(placement.Form!)).FirstOrDefault(-1);
        var active = written >= 0 ? written : Math.Max(0, signatures.FindIndex(signature => signature.Parameters.Count > operand));
        var isList = forms.ElementAtOrDefault(active)?.Operands is [.., ListOperand];
        var parameter = isList ? Math.Min(operand, signatures[active].Parameters.Count - 1) : operand;
        return new { Signatures = signatures, ActiveSignature = active, ActiveParameter = parameter };
    }

    private static Signature Of(Name macro)
    {
        var label = macro.Text;
        var parameters = new List<Parameter>();
        foreach (var parameter in macro.Parameters)
        {
            label += parameters.Count == 0 ? " " : ", ";
            parameters.Add(new Parameter([label.Length, label.Length + parameter.Text.Length], null));
            label += parameter.Text;
        }

        return new Signature(label, "A macro.", parameters);
    }

    /// <summary>A parameter is what the user takes for one operand, so <c>offset(base)</c> is one.</summary>
    private static Signature Of(Form form)
    {
        var label = form.ToString();
        var operands = form.Operands.Where(operand => operand is not (LineLabelOperand or FlagOperand or SuffixOperand)).ToList();
        var afterMnemonic = label.IndexOf(' ', form.TakesLineLabel ? form.Operands[0].Name.Length + 1 : 0);
        var isCall = form.Syntax.IsCall && label.EndsWith(')');
        var (first, last) = isCall ? (label.IndexOf('(') + 1, label.Length - 1) : (afterMnemonic, label.Length);
        var parameters = new List<Parameter>();
        foreach (var (start, end) in first < 0 ? [] : Split(label, first, last, blanksSeparate: true))
        {
            var words = label[start..end].Split(label[start..end].Where(c => !char.IsLetterOrDigit(c) && c != '_').ToArray());
            var summaries = operands.Where(operand => words.Contains(operand.Name)).Select(operand => $"{operand.Name}: {operand.Summary}");
            if (label[start..end] != "...")
            {
                parameters.Add(new Parameter([start, end], string.Join("; ", summaries)));
            }
        }

        return new Signature(label, form.Summary, parameters);
    }

    private static int OperandsBefore(Cursor cursor, Token mnemonic)
    {
        // A flag, as in "bne,a", is a suffix of the mnemonic.
        var text = cursor.File.Text.Text;
        var start = text[mnemonic.End] == ',' ? text.IndexOfAny([' ', '\t'], mnemonic.End, cursor.Offset - mnemonic.End) : mnemonic.End;
        if (start < 0)
        {
            return 0;
        }

        // A stand-in for the next character makes an operand that is yet to be typed count too.
        var typed = text[start..cursor.Offset] + "x";
        typed = cursor.Machine.Instructions.WritesCalls && typed[0] == '(' ? typed[1..] : typed;
        var blanksSeparate = cursor.Machine.Dialect.CommasAreOptional && !typed.Contains(',');
        return Split(typed, 0, typed.Length, blanksSeparate).Count - 1;
    }

    /// <summary>Cuts operands apart outside brackets and strings: at commas, or if there are none, perhaps at blanks.</summary>
    private static List<(int Start, int End)> Split(string text, int start, int end, bool blanksSeparate)
    {
        blanksSeparate &= text.IndexOf(',', start) < 0;
        var pieces = new List<(int Start, int End)>();
        var depth = 0;
        var isInString = false;
        for (var at = start; at <= end; at++)
        {
            var character = at < end ? text[at] : ',';
            isInString ^= character == '"';
            depth += isInString ? 0 : Nesting(character);
            var separates = character == ',' || (blanksSeparate && char.IsWhiteSpace(character));
            if (at < end && (!separates || depth > 0 || isInString))
            {
                continue;
            }

            var piece = text.AsSpan(start..at);
            if (piece.Trim().Length > 0)
            {
                pieces.Add((at - piece.TrimStart().Length, start + piece.TrimEnd().Length));
            }

            start = at + 1;
        }

        return pieces;
    }

    private static int Nesting(char character) => character switch
    {
        '(' or '[' or '{' => 1,
        ')' or ']' or '}' => -1,
        _ => 0,
    };

    private sealed record Signature(string Label, string Documentation, List<Parameter> Parameters);

    /// <summary>Its label is where it starts and ends in the signature's.</summary>
    private sealed record Parameter(int[] Label, string? Documentation);
}
