using AsmDsl.Text;

namespace AsmDsl.Annotations;

/// <summary>One line of a comment, without its marker and the blanks around it.</summary>
/// <param name="Span">Its text.</param>
/// <param name="IsAlone">Whether there is no statement before it on its line.</param>
internal readonly record struct CommentLine(SourceSpan Span, bool IsAlone)
{
    public bool IsAnnotation => Span.Length > 1 && ((SourceText)Span.Origin!).Text[Span.Start] == '@';
}
