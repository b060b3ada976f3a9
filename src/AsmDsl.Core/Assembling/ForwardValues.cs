using AsmDsl.Diagnostics;

namespace AsmDsl.Assembling;

/// <summary>Carries values that layout needed before they were defined, such as a length, from the end of one pass into the next.</summary>
internal sealed class ForwardValues
{
    private const int MostPasses = 4;

    private readonly List<Question> asked = [];
    private long?[]? guesses;
    private int passes;

    /// <summary>What the last pass found for the same question, if anything.</summary>
    public long? Ask(Argument argument, SymbolTable symbols, Section section, Evaluator evaluator)
    {
        asked.Add(new Question(argument, () => evaluator.Evaluate(symbols.Bind(argument.Value, section), argument.Span)));
        return asked.Count <= guesses?.Length ? guesses[asked.Count - 1] : null;
    }

    /// <summary>Ends a pass. If another would not help, it reports the values that stayed unknown or kept changing.</summary>
    public bool NeedsAnotherPass(DiagnosticBag diagnostics, bool isAllowed)
    {
        if (asked.Count == 0)
        {
            return false;
        }

        var found = asked.Select(question => question.Evaluate()).ToArray();
        if (isAllowed && ++passes < MostPasses && !found.SequenceEqual(guesses ?? []))
        {
            guesses = found;
            asked.Clear();
            return true;
        }

        for (var i = 0; i < asked.Count; i++)
        {
            if (found[i] is null || guesses is null || i >= guesses.Length || guesses[i] != found[i])
            {
                Explain(asked[i].Argument, diagnostics);
            }
        }

        return false;
    }

    private static void Explain(Argument argument, DiagnosticBag diagnostics)
    {
        var reasons = new DiagnosticBag();
        var evaluator = new Evaluator(reasons, use => reasons.Report(Rules.UndefinedSymbol, use.Span, $"'{use.Symbol.Name}' is not defined"));
        evaluator.Evaluate(argument.Value, argument.Span);
        if (!reasons.HasErrors && argument.Value != Expr.Unknown)
        {
            reasons.Report(Rules.BadExpression, argument.Span, "this value must be a number that is known here; define its symbols earlier");
        }

        diagnostics.Add(reasons);
    }

    private sealed record Question(Argument Argument, Func<long?> Evaluate);
}
