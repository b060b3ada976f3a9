using AsmDsl.Assembling;
using AsmDsl.Diagnostics;
using AsmDsl.Isa;

namespace AsmDsl.Building;

/// <summary>
/// Guesses, as each call is made, whether it will be an error. Errors are found only in <c>Build()</c>, when the stack that could name
/// a macro's caller has gone, and reading the stack at every call would be too slow. A wrong guess costs only time, or the caller's name.
/// </summary>
internal sealed class MistakeScreen(Machine machine)
{
    private const int MostGuesses = 100;

    private readonly DiagnosticBag discarded = new();
    private readonly HashSet<string> labels = new(machine.Dialect.SymbolComparer);
    private int guesses;

    private CallBinder Binder => field ??= new CallBinder(machine, discarded);

    public bool LooksWrong(Call call)
    {
        if (guesses == MostGuesses)
        {
            return false;
        }

        var looksWrong = call.Kind == CallKind.Label
            ? call.Operands[0] is AsmLabel { IsUnique: false } label && !labels.Add(label.Name)
            : Binder.Bind(call) is not { } statement || !Fits(statement.Form, statement.Arguments);
        guesses += looksWrong ? 1 : 0;
        return looksWrong;
    }

    private static bool Fits(Template template, Argument[] arguments)
    {
        for (var i = 0; i < arguments.Length; i++)
        {
            if (!Fits(template.Operands[i], arguments[i].Payload))
            {
                var otherwise = (Template?)(template as Form)?.Otherwise ?? (template as Mode)?.Otherwise;
                return otherwise is not null && Fits(otherwise, arguments);
            }
        }

        return true;
    }

    private static bool Fits(Operand operand, object payload) => (operand, payload) switch
    {
        (ValueOperand { IsAddress: false } field, NumberExpr number) =>
            IsInRange(field, number.Value) || IsInRange(field, field.Wrap(number.Value)),
        (ModeOperand choice, ModeUse use) => choice.Allows(use.Mode) && Fits(use.Mode, use.Parts),
        (ListOperand list, Argument[] items) => Array.TrueForAll(items, item => Fits(list.Element, item.Payload)),
        _ => true,
    };

    private static bool IsInRange(ValueOperand field, long number) => number >= field.Minimum && number <= field.Maximum;
}
