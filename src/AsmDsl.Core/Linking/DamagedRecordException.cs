using AsmDsl.Text;

namespace AsmDsl.Linking;

/// <summary>Ends the reading of one record.</summary>
internal sealed class DamagedRecordException(SourceSpan span, string message) : Exception(message)
{
    public SourceSpan Span { get; } = span;
}
