using AsmDsl.Analysis;
using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl;

/// <summary>An error, warning or hint about a program.</summary>
public sealed class AssemblyDiagnostic
{
    internal AssemblyDiagnostic(Rule rule, SourceSpan span, string message)
    {
        Rule = rule;
        Span = span;
        Location = span.Location;
        message = Shorten(message);
        Message = span.Origin?.NoteAt(span.Start) is { } note ? $"{message} ({note})" : message;
    }

    /// <summary>Says another diagnostic in other words, or at another place.</summary>
    internal AssemblyDiagnostic(AssemblyDiagnostic original, SourceSpan span, string message)
    {
        Rule = original.Rule;
        Span = span;
        Location = span.Location;
        Message = message;
    }

    /// <summary>The rule's id, such as <c>ASM1001</c>.</summary>
    public string Id => Rule.Id;

    /// <summary>How much it matters.</summary>
    public AssemblySeverity Severity => Rule.Severity;

    /// <summary>What is wrong, and the way out.</summary>
    public string Message { get; }

    /// <summary>The offending token.</summary>
    public SourceLocation Location { get; }

    internal Rule Rule { get; }

    internal SourceSpan Span { get; }

    /// <summary>The change that would mend it, if analysis has found one.</summary>
    internal Fix? Fix { get; set; }

    /// <summary>Formats the diagnostic as compilers do: <c>file(line,column): error ASM1001: message</c>.</summary>
    public override string ToString()
    {
        var severity = Severity switch
        {
            AssemblySeverity.Error => "error",
            AssemblySeverity.Warning => "warning",
            _ => "info",
        };
        var place = Location.ToString();
        var text = $"{severity} {Id}: {Message}";
        return place.Length > 0 ? $"{place}: {text}" : text;
    }

    // What a message quotes may be of any length, and its advice comes last. So the middle goes.
    private static string Shorten(string message)
    {
        const int Half = Limits.MessageLength / 2;
        return message.Length > Limits.MessageLength
            ? $"{message.Substring(0, Half)} ... {message.Substring(message.Length - Half)}"
            : message;
    }
}
