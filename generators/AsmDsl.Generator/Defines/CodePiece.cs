using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Generator.Defines;

/// <summary>A run of C#, such as one member. It is read only if some <c>Define</c> depends on it.</summary>
internal sealed class CodePiece(SyntaxNode node, TextSpan span)
{
    private object? content;
    private HashSet<string>? usedNames;

    public CodePiece(SyntaxNode node)
        : this(node, node.Span)
    {
    }

    /// <summary>Its text and how that is parsed, and its place, since images and messages hold line numbers.</summary>
    public object Content => content ??= ReadContent();

    /// <summary>The names that it refers to, and not those that it declares.</summary>
    public IEnumerable<string> UsedNames => usedNames ??= [.. node.DescendantTokens(span).Where(IsName).Select(token => token.ValueText)];

    // An attribute such as [CollectionBuilder] may name a method in a string.
    private static bool IsName(SyntaxToken token) =>
        token.Parent is SimpleNameSyntax
        || (token.IsKind(SyntaxKind.StringLiteralToken) && token.Parent?.Parent is AttributeArgumentSyntax);

    private object ReadContent()
    {
        var tree = node.SyntaxTree;
        var text = tree.GetText();
        var namespaces = string.Join(".", node.Ancestors().OfType<BaseNamespaceDeclarationSyntax>().Select(outer => outer.Name));
        var outerTypes = string.Join(".", node.Ancestors().OfType<TypeDeclarationSyntax>().Select(outer => outer.Identifier.Text));
        return (tree.FilePath, tree.Options, namespaces, outerTypes, text.Lines.GetLinePosition(span.Start), text.ToString(span));
    }
}
