using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Building;

/// <summary>Finds the trap of <c>DcB("OK", 0)</c>, in which the string names a label but was surely meant as text.</summary>
internal sealed class StringsAmongBytes
{
    private const string Hint = "a string among values names a symbol; for its characters write AsmValue.Text(\"...\")";

    private readonly List<(string Name, SourceSpan Span)> strings = [];

    /// <summary>Notes a string in a list of bytes. If it leads to an error, that error will say how to write text.</summary>
    public void Add(string name, SourceSpan span)
    {
        strings.Add((name, span));
        ((CallSite)span.Origin!).Hint = Hint;
    }

    /// <summary>Warns of each string that assembled to a label's address. A named constant is a fair thing to put in a byte.</summary>
    public void Report(IEnumerable<Call> calls, StringComparer comparer, DiagnosticBag diagnostics)
    {
        if (strings.Count == 0)
        {
            return;
        }

        var labelCalls = calls.Where(call => call.Kind == CallKind.Label);
        var labels = new HashSet<string>(labelCalls.Select(call => ((AsmLabel)call.Operands[0]).Name), comparer);
        var reported = new HashSet<SourceSpan>(diagnostics.Sorted().Select(found => found.Span));
        foreach (var (name, span) in strings)
        {
            if (labels.Contains(name) && reported.Add(span))
            {
                var message = $"\"{name}\" emits the label's address as one byte; if that is meant, write new AsmLabel(\"{name}\")";
                diagnostics.Report(Rules.MisleadingSource, span, message);
            }
        }
    }
}
