using AsmDsl.Building;
using AsmDsl.Text;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Generator.Builders;

/// <summary>A place in C# that the compiler is looking at.</summary>
internal class CSharpSite(SyntaxNode syntax) : CallSite
{
    /// <summary>The C# token that a span means, or null if it is not in C#.</summary>
    public static Location? LocationOf(SourceSpan span) => (span.Origin as CSharpSite)?.SyntaxAt(span.Start, span.Length).GetLocation();

    /// <summary>The name of the method, for an invocation.</summary>
    public static SyntaxNode NameOf(SyntaxNode call) => call switch
    {
        InvocationExpressionSyntax { Expression: MemberAccessExpressionSyntax access } => access.Name,
        InvocationExpressionSyntax invocation => invocation.Expression,
        _ => call,
    };

    public virtual SyntaxNode SyntaxAt(int start, int length) => syntax;

    public sealed override SourceLocation Locate(int start, int length)
    {
        var node = SyntaxAt(start, length);
        var line = node.SyntaxTree.GetText().Lines.GetLineFromPosition(node.SpanStart);
        var column = node.SpanStart - line.Start + 1;
        var lengthOnLine = Math.Min(node.Span.End, line.End) - node.SpanStart;
        return new SourceLocation(node.SyntaxTree.FilePath, line.LineNumber + 1, column, lengthOnLine);
    }
}
