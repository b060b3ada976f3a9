using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.Generator.Defines;

/// <summary>One part of a type's declaration, without the types that are nested in it.</summary>
internal sealed class TypeOutline
{
    public TypeOutline(MemberDeclarationSyntax declaration, string name)
    {
        Name = name;
        OuterNames = [.. declaration.Ancestors().OfType<TypeDeclarationSyntax>().Select(outer => outer.Identifier.ValueText)];
        if (declaration is not TypeDeclarationSyntax { Members.Count: > 0 } type)
        {
            Frame.Add(new CodePiece(declaration));
            return;
        }

        Frame.Add(new CodePiece(type, TextSpan.FromBounds(type.SpanStart, type.Members[0].FullSpan.Start)));
        foreach (var member in type.Members)
        {
            Add(member);
        }

        HasExtensionBlock = type.Members.OfType<ExtensionBlockDeclarationSyntax>().Any();
    }

    public string Name { get; }

    /// <summary>The names of the types that it is nested in.</summary>
    public IReadOnlyList<string> OuterNames { get; }

    /// <summary>Its header, and every member that is not one of <see cref="Methods"/>.</summary>
    public List<CodePiece> Frame { get; } = [];

    /// <summary>Its ordinary methods. Partial ones are in the <see cref="Frame"/>, since they declare the program's routines.</summary>
    public List<Method> Methods { get; } = [];

    /// <summary>An extension block may add operators, which have no name to find them by.</summary>
    public bool HasExtensionBlock { get; }

    private void Add(MemberDeclarationSyntax member)
    {
        var isNestedType = member is DelegateDeclarationSyntax or (BaseTypeDeclarationSyntax and not ExtensionBlockDeclarationSyntax);
        if (member is MethodDeclarationSyntax method && !method.Modifiers.Any(SyntaxKind.PartialKeyword))
        {
            var isStatic = method.Modifiers.Any(SyntaxKind.StaticKeyword);
            var isExtension = method.ParameterList.Parameters is [var first, ..] && first.Modifiers.Any(SyntaxKind.ThisKeyword);
            Methods.Add(new Method(method.Identifier.ValueText, isStatic, isExtension, new CodePiece(method)));
        }
        else if (!isNestedType)
        {
            Frame.Add(new CodePiece(member));
        }
    }

    internal sealed record Method(string Name, bool IsStatic, bool IsExtension, CodePiece Code);
}
