using AsmDsl.Diagnostics;

namespace AsmDsl.Assembling;

/// <summary>Carries values that layout needed before they were defined, such as a length, from the end of one pass into the next.</summary>
/// <remarks>
/// Requests are matched between passes by their order alone. A pass is right if every value that it was given is also the value
/// found at its end.
/// </remarks>
internal sealed class ForwardValues
{
    private const int MostPasses = 4;

    private readonly List<Request> requests = [];
    private long?[] previousValues = [];
    private int passes;

    /// <summary>What the last pass found for the same request, if anything.</summary>
    public long? Ask(Argument argument, SymbolTable symbols, Section section, Evaluator evaluator)
    {
        requests.Add(new Request(argument, () => evaluator.Evaluate(symbols.Bind(argument.Value, section), argument.Span)));
        return PreviousValue(requests.Count - 1);
    }

    /// <summary>Ends a pass. If another would not help, it reports the values that stayed unknown or kept changing.</summary>
    public bool NeedsAnotherPass(DiagnosticBag diagnostics, bool isAllowed)
    {
        if (requests.Count == 0)
        {
            return false;
        }

        passes++;
        var values = requests.Select(request => request.Evaluate()).ToArray();
        var mayRepeat = isAllowed && passes < MostPasses;
        if (mayRepeat && !values.SequenceEqual(previousValues))
        {
            previousValues = values;
            requests.Clear();
            return true;
        }

        for (var i = 0; i < requests.Count; i++)
        {
            if (values[i] is null || values[i] != PreviousValue(i))
            {
                ReportUnsettled(requests[i].Argument, diagnostics);
            }
        }

        return false;
    }

    private static void ReportUnsettled(Argument argument, DiagnosticBag diagnostics)
    {
        var reasons = new DiagnosticBag();
        new Evaluator(reasons, ReportUndefined).Evaluate(argument.Value, argument.Span);
        if (!reasons.HasErrors && argument.Value != Expr.Unknown)
        {
            reasons.Report(
                Rules.BadExpression, argument.Span, "this value must be a number that is known here; define its symbols earlier");
        }

        diagnostics.Add(reasons);

        void ReportUndefined(SymbolExpr use) => reasons.Report(Rules.UndefinedSymbol, use.Span, $"'{use.Symbol.Name}' is not defined");
    }

    private long? PreviousValue(int index) => index < previousValues.Length ? previousValues[index] : null;

    private sealed record Request(Argument Argument, Func<long?> Evaluate);
}
