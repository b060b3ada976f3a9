using AsmDsl.Diagnostics;
using AsmDsl.Text;

namespace AsmDsl.Editing.Language;

/// <summary>A diagnostic as the protocol has it.</summary>
internal sealed record DiagnosticReport(TextRange Range, int Severity, string Code, string Message)
{
    public const int Error = 1;
    public const int Warning = 2;
    public const int Information = 3;

    public string Source { get; } = "asmdsl";

    public static DiagnosticReport Of(AssemblyDiagnostic found)
    {
        var severity = found.Severity switch
        {
            AssemblySeverity.Error => Error,
            AssemblySeverity.Warning => Warning,
            _ => Information,
        };
        return new DiagnosticReport(TextRange.Of(found.Location), severity, found.Id, found.Message);
    }

    public static DiagnosticReport OfUnknownMachine(string problem, SourceSpan? mention) =>
        new(mention is { } word ? TextRange.Of(word) : default, Error, Rules.UnknownMachine.Id, problem);
}
