using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Describing.Reading;

/// <summary>The mistakes of one description. They go to a bag that may hold those of other files too.</summary>
internal sealed class Mistakes(DiagnosticBag diagnostics)
{
    /// <summary>The mistakes so far, with those that only followed from others.</summary>
    public int Count { get; private set; }

    public void Report(Rule rule, SourceSpan span, string message)
    {
        Count++;
        diagnostics.Report(rule, span, message);
    }

    public void Report(DescriptionException mistake)
    {
        Count++;
        if (mistake.Rule is { } rule)
        {
            diagnostics.Report(rule, mistake.Span, mistake.Message);
        }
    }

    /// <summary>Runs a step of reading, and reports the mistake that ends it, if any. Says whether it found none.</summary>
    public bool Try(Action read)
    {
        var before = Count;
        try
        {
            read();
        }
        catch (DescriptionException mistake)
        {
            Report(mistake);
        }

        return Count == before;
    }

    /// <summary>Reads every line, whatever is wrong with those before it, and says whether none had a mistake.</summary>
    public bool TryEach(List<Line> lines, Action<Line> read) => Try(() => lines.ForEach(line => Try(() => read(line))));
}
