using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;
using AsmDsl.Parsing;
using AsmDsl.Semantics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Styles;

/// <summary>The directives of a style that fill or reserve cells. Each method adds forms, of which the first is the builder's.</summary>
internal sealed class DataDirectives(StyleRules rules, StyleTarget target)
{
    private readonly InstructionSet set = target.Instructions;

    /// <summary>The statement that a value makes on its own. It is in no table.</summary>
    public Form BareValue()
    {
        var sized = new SizedValue(target, new DirectiveAction(ActionKind.Data) { Bits = DirectiveAction.Word });
        return new Form(FormKind.Directive, "data", $"{sized.Operand}", null, "Emits a value.")
        {
            Expand = (layout, s) => sized.Emit(layout, s[sized.Operand]),
        };
    }

    public IEnumerable<Form> AddData(string mnemonic, DirectiveAction action)
    {
        var sized = new SizedValue(target, action);
        var value = sized.Operand;
        if (action.IsNamed)
        {
            var name = new DefinedName("its label");
            yield return set.Directive(mnemonic, $"{name}, {value}", $"Names and emits a {value.Summary}.", (layout, s) =>
            {
                var label = DefinedName.Unquote(s[name]);
                layout.DefineLabel(label.Name, label.Span);
                sized.Emit(layout, s[value]);
            });
            yield break;
        }

        var values = new ListOperand("values", value);
        var pieces = new TextPieces(value, areJoined: false);
        yield return set.Directive(mnemonic, $"{values}", $"Emits {value.Summary}s.", (layout, s) =>
            s[values].Items.ForEach(item => sized.Emit(layout, item)));
        yield return set.Directive(mnemonic, "", "Emits a zero.", (layout, s) =>
        {
            WarnOfHiddenNumber(layout, s);
            sized.Emit(layout, new Argument(NumberExpr.Zero, s.Span));
        });
        yield return set.Directive(mnemonic, $"{pieces}", "Emits values, and one for each byte of a string.", (layout, s) =>
            s[pieces].Items.ForEach(piece => sized.Emit(layout, piece)));
    }

    public IEnumerable<Form> AddString(string mnemonic, DirectiveAction action)
    {
        var sized = new SizedValue(target, new DirectiveAction(ActionKind.Data));
        var text = new StringOperand("text", "the text, which is stored as UTF-8");
        var pieces = new TextPieces(sized.Operand, rules.StringsAreDelimited);
        var summary = action.EndsInZero
            ? "Emits a cell for each byte of a string, and then a zero."
            : "Emits a cell for each byte of a string.";
        yield return set.Directive(mnemonic, $"{text}", summary, (layout, s) => Emit(layout, s, [s[text]]));
        yield return set.Directive(mnemonic, $"{pieces}", summary, (layout, s) => Emit(layout, s, s[pieces].Items));

        void Emit(Layout layout, Statement statement, Argument[] items)
        {
            items.ForEach(item => sized.Emit(layout, item));
            if (action.EndsInZero)
            {
                sized.Emit(layout, new Argument(NumberExpr.Zero, statement.Span));
            }
        }
    }

    public IEnumerable<Form> AddFloat(string mnemonic, DirectiveAction action)
    {
        var sized = new SizedValue(target, action);
        var values = new ListOperand("values", new RealOperand("value", "a floating-point number"));
        var summary = FormattableString.Invariant($"Emits each value as a {action.Bits}-bit floating-point number.");
        yield return set.Directive(mnemonic, $"{values}", summary, (layout, s) => s[values].Items.ForEach(item => Emit(layout, item)));

        void Emit(Layout layout, Argument item)
        {
            var (bits, raised) = item.Payload is string text
                ? SoftFloat.Parse(text, FloatFormat.OfWidth(action.Bits))
                : new FloatOutcome(0);
            if (raised.HasFlag(FloatExceptions.Overflow))
            {
                layout.Diagnostics.Report(Rules.OutOfRange, item.Span, $"{item.Name} is too large for {mnemonic}");
            }

            sized.Emit(layout, item with { Payload = new NumberExpr((long)(ulong)bits) });
        }
    }

    public IEnumerable<Form> AddReserve(string mnemonic, DirectiveAction action)
    {
        var sized = new SizedValue(target, action);
        var count = ValueOperand.Any("count", "how many");
        var what = action.Bits == DirectiveAction.Cell ? "cells" : $"{sized.Operand.Summary}s";
        yield return set.Directive(mnemonic, $"{count}", $"Sets aside room for {what}, which start as zeros.", (layout, s) =>
            sized.Reserve(layout, s, layout.Constant(s[count], 0, uint.MaxValue, "count") ?? 0));
        yield return set.Directive(mnemonic, "", "Sets aside room for one.", (layout, s) =>
        {
            WarnOfHiddenNumber(layout, s);
            sized.Reserve(layout, s, 1);
        });
    }

    /// <summary>In <c>.word #5</c> the number may be a comment, which a directive that needs no operand would hide.</summary>
    private static void WarnOfHiddenNumber(Layout layout, Statement statement)
    {
        if (statement.Span.Origin is not SourceText { Text: var text })
        {
            return;
        }

        var start = statement.Span.End;
        while (start < text.Length && Scanner.IsBlank(text[start]))
        {
            start++;
        }

        if (SyntaxErrors.IsHashAndNumber(text, start))
        {
            var span = statement.Span with { Start = start, Length = 1 };
            layout.Diagnostics.Report(Rules.MisleadingSource, span, SyntaxErrors.HashStartsComment);
        }
    }
}
