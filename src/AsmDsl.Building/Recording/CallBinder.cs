using System.Globalization;
using System.Text;
using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Text;

namespace AsmDsl.Building;

/// <summary>Turns calls into the statements that the same program would give as text.</summary>
internal sealed class CallBinder(Machine machine, DiagnosticBag diagnostics)
{
    private readonly LabelNamer labels = new(machine.Dialect.SymbolComparer);
    private readonly Dictionary<string, Form[]> formsByKey = [];

    // Why the form that was tried first would not do.
    private (string What, SourceSpan Span)? refused;

    public StringsAmongBytes StringsAmongBytes { get; } = new();

    /// <summary>Keeps the names that the calls define from being given to labels that are named after variables.</summary>
    public void ReserveNames(IEnumerable<Call> calls)
    {
        foreach (var call in calls)
        {
            if (call.Operands is [AsmLabel label, ..] && DefinesName(call))
            {
                labels.Reserve(label);
            }
        }
    }

    /// <summary>Takes the first form that allows the operands, as text does. Null once a mistake has been reported.</summary>
    public Statement? Bind(Call call)
    {
        refused = null;
        Statement? disallowed = null;
        var isLeftOver = false;
        foreach (var form in FormsOf(call.Key))
        {
            if (LeavesToLaterForm(form, call))
            {
                isLeftOver = true;
                continue;
            }

            var operands = isLeftOver && form.Operands is [ModeOperand choice]
                ? [new ImplicitOperand(choice, call.Operands)]
                : call.Operands;
            if (Match(form, operands, call.Site.Operand) is { } arguments)
            {
                var statement = new Statement(form, arguments, call.Site.Method);
                if (FormMatcher.AllowsModes(form, arguments))
                {
                    return statement;
                }

                disallowed ??= statement;
            }
        }

        if (disallowed is null)
        {
            ReportMismatch(call);
        }

        return disallowed;
    }

    public string NameOf(AsmLabel label, SourceSpan span)
    {
        if (string.IsNullOrWhiteSpace(label.Name))
        {
            diagnostics.Report(Rules.Syntax, span, "a name cannot be empty");
        }

        return labels.NameOf(label);
    }

    private static bool LeavesToLaterForm(Form form, Call call) =>
        form.Operands is [ValueOperand field] && call.Operands is [AsmValue { Leaf: { } number }] && field.LeavesToLaterForm(number);

    /// <summary>For each operand of a template, its position in a call, where a suffix and the flags come last.</summary>
    private static int[] PositionsInCall(IReadOnlyList<Operand> operands)
    {
        var positions = new int[operands.Count];
        var next = 0;
        for (var rank = 0; next < positions.Length; rank++)
        {
            for (var i = 0; i < positions.Length; i++)
            {
                positions[i] = operands[i].RankInCall == rank ? next++ : positions[i];
            }
        }

        return positions;
    }

    private static bool HasShapeOf(Operand operand, object given) => operand switch
    {
        RegisterOperand register => given is IRegisterName name && name.Kind == register.Class.Name,
        ModeOperand choice => given is AsmOperand mode && mode.Table == choice.Table.Name,
        ListOperand list => given is object[] items && items.All(item => HasShapeOf(list.Element, item)),
        ValueOperand => given is AsmValue,
        NameOperand => given is AsmLabel,
        FlagOperand => given is bool,
        RealOperand => given is double,
        _ => given is string,
    };

    private bool DefinesName(Call call) => call.Kind == CallKind.Label || FormsOf(call.Key).Any(form => form.Operands is [NameOperand, ..]);

    private Form[] FormsOf(string key)
    {
        if (!formsByKey.TryGetValue(key, out var forms))
        {
            var named = key.Split(' ') is [_, var name] ? name : null;
            var candidates = named is null ? machine.Instructions.Find(key) ?? [] : machine.Instructions.Forms;
            formsByKey[key] = forms = [.. candidates.Where(form => !form.IsTextOnly && form.MethodName == named)];
        }

        return forms;
    }

    private void ReportMismatch(Call call)
    {
        var mnemonic = call.Key.Split(' ')[0];
        var forms = FormsOf(call.Key);
        var usage = string.Join("; ", forms.Select(form => form.ToString()).Distinct());
        if (refused is var (what, span))
        {
            diagnostics.Report(Rules.IllegalOperand, span, $"{mnemonic} does not allow {what} on {machine.Id}; it is written {usage}");
        }
        else
        {
            var message = forms.Length == 0
                ? $"'{mnemonic}' is not an instruction or directive of {machine.Id}"
                : $"{machine.Id} has no such form of {mnemonic}, only {usage}";
            diagnostics.Report(Rules.UnknownInstruction, call.Site.Method, $"{message}; pass the builder the id of a machine that has it");
        }
    }

    private Argument[]? Match(Template template, object[] given, Func<int, SourceSpan> spanOf)
    {
        var operands = template.Operands;
        if (given.Length != operands.Count)
        {
            return null;
        }

        var order = PositionsInCall(operands);
        for (var i = 0; i < order.Length; i++)
        {
            if (!HasShapeOf(operands[i], given[order[i]]))
            {
                return null;
            }
        }

        var arguments = new Argument[order.Length];
        for (var i = 0; i < order.Length; i++)
        {
            if (Convert(operands[i], given[order[i]], spanOf(order[i])) is not { } argument)
            {
                return null;
            }

            arguments[i] = argument;
        }

        return arguments;
    }

    private Argument? Convert(Operand operand, object given, SourceSpan span) =>
        PayloadOf(operand, given, span) is { } payload ? new Argument(payload, span) : null;

    private object? PayloadOf(Operand operand, object given, SourceSpan span) => (operand, given) switch
    {
        (_, IRegisterName { Spelling: Recording.Unknown } or AsmOperand { Selector: Recording.Unknown }) => Expr.Unknown,
        (RegisterOperand register, IRegisterName { Spelling: var name }) => register.Class.Find(name, 0, name.Length) ?? Refuse(name, span),
        (ModeOperand choice, AsmOperand mode) => ConvertMode(choice, mode, span),
        (ListOperand list, object[] items) => ConvertList(list, items, span),
        (ValueOperand, AsmValue { Characters: not null }) => Refuse("text", span),
        (ValueOperand field, AsmValue value) => ConvertValue(field, value, span),
        (NameOperand, AsmLabel label) => NameOf(label, span),
        (FlagOperand, bool isSet) => isSet ? NumberExpr.One : NumberExpr.Zero,
        (RealOperand, double.NaN or double.PositiveInfinity or double.NegativeInfinity) => Refuse("a number that is not finite", span),
        (RealOperand, double real) => real.ToString("R", CultureInfo.InvariantCulture),
        (StringOperand, string text) => Encoding.UTF8.GetBytes(text),
        _ => Parse(operand, (string)given, span),
    };

    /// <summary>The first mode that the operand allows, or else the first that fits, which layout will report.</summary>
    private object? ConvertMode(ModeOperand operand, AsmOperand given, SourceSpan span)
    {
        var refusedBefore = refused;
        ModeUse? chosen = null;
        foreach (var mode in operand.Modes)
        {
            if (!given.Selects(mode) || Match(mode, given.Parts, _ => span) is not { } parts)
            {
                continue;
            }

            if (operand.Allows(mode))
            {
                chosen = new ModeUse(mode, parts);
                break;
            }

            chosen ??= new ModeUse(mode, parts);
        }

        if (chosen is null)
        {
            return Refuse($"this kind of operand as its {operand.Name} ({operand.Summary})", span);
        }

        refused = refusedBefore;
        return chosen;
    }

    private object? ConvertList(ListOperand list, object[] items, SourceSpan span)
    {
        var converted = new List<Argument>(items.Length);
        for (var i = 0; i < items.Length; i++)
        {
            var itemSpan = CallSite.Item(span, i);
            if (items[i] is AsmValue { Characters: { } text })
            {
                converted.AddRange(Encoding.UTF8.GetBytes(text).Select(code => new Argument(new NumberExpr(code), itemSpan)));
                continue;
            }

            if (items[i] is AsmLabel { IsBareString: true } label && list.Element is ValueOperand { Width: 8 })
            {
                StringsAmongBytes.Add(label.Name, itemSpan);
            }

            if (Convert(list.Element, items[i], itemSpan) is not { } argument)
            {
                return null;
            }

            converted.Add(argument);
        }

        return converted.Count > 0 || list.MayBeEmpty ? converted.ToArray() : Refuse("an empty list", span);
    }

    private Expr ConvertValue(ValueOperand field, AsmValue value, SourceSpan span)
    {
        if (value.Size > Limits.ExpressionDepth)
        {
            var message = $"a value may have at most {Limits.ExpressionDepth} operations on labels; add up its numbers in C# first";
            diagnostics.Report(Rules.LimitExceeded, span, message);
            return Expr.Unknown;
        }

        // C# forgets how a number was written. A whole word may be meant as bits; anything narrower is meant as the number that it is.
        var largestSignedWord = long.MaxValue >> (64 - Math.Min(64, machine.Instructions.WordWidth));
        return value.Leaf is NumberExpr number && field.Maximum < largestSignedWord
            ? new NumberExpr(number.Value, Notation.Decimal)
            : value.ToExpr(new ValueSite(labels, span));
    }

    /// <summary>Reads an operand of a kind that only its machine knows, which the builder takes as text.</summary>
    private object? Parse(Operand operand, string text, SourceSpan span)
    {
        var scanner = new Scanner(machine.Dialect, new OperandText(text, span));
        var isRead = FormMatcher.TryRead(scanner, operand, out var argument) && scanner.AtEnd;
        return isRead ? argument.Payload : Refuse($"'{text}' for {operand.Expected}", span);
    }

    private object? Refuse(string what, SourceSpan span)
    {
        refused ??= (what, span);
        return null;
    }

    /// <summary>What C#'s implicit conversion would have made, had it chosen the other overload.</summary>
    private sealed class ImplicitOperand(ModeOperand choice, object[] parts) : AsmOperand(choice.Table.Name, Implicit, parts);

    private sealed class OperandText(string text, SourceSpan span) : SourceText(string.Empty, text)
    {
        public override SourceLocation Locate(int start, int length) => span.Location;
    }
}
