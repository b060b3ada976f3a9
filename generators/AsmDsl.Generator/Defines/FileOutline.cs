using System.Runtime.CompilerServices;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.Generator.Defines;

/// <summary>One version of a C# file, cut into the pieces that <see cref="DefineInputs"/> chooses from.</summary>
internal sealed class FileOutline
{
    // A keystroke replaces one tree, so only that one is outlined again.
    private static readonly ConditionalWeakTable<SyntaxTree, FileOutline> Known = new();

    private FileOutline(SyntaxNode root)
    {
        foreach (var node in root.DescendantNodes(HoldsDeclarations))
        {
            Add(node);
        }

        var directives = root.DescendantNodes(node => node.ContainsDirectives, descendIntoTrivia: true).OfType<DirectiveTriviaSyntax>();
        Context.AddRange(directives.Where(ChangesMeaning).Select(directive => new CodePiece(directive)));
    }

    /// <summary>What bears on every file.</summary>
    public List<CodePiece> GlobalUsings { get; } = [];

    /// <summary>What bears on everything in this file: its usings and preprocessor directives.</summary>
    public List<CodePiece> Context { get; } = [];

    public List<string> NamespaceNames { get; } = [];

    /// <summary>Its types, nested ones included.</summary>
    public List<TypeOutline> Types { get; } = [];

    public static FileOutline Of(SyntaxTree tree, CancellationToken cancellation) =>
        Known.GetValue(tree, _ => new FileOutline(tree.GetRoot(cancellation)));

    private static bool HoldsDeclarations(SyntaxNode node) =>
        node is CompilationUnitSyntax or BaseNamespaceDeclarationSyntax or TypeDeclarationSyntax;

    // What #if and its kin choose follows from these and from the text that they stand in.
    private static bool ChangesMeaning(DirectiveTriviaSyntax directive) =>
        directive is DefineDirectiveTriviaSyntax or UndefDirectiveTriviaSyntax or LineOrSpanDirectiveTriviaSyntax;

    private void Add(SyntaxNode node)
    {
        switch (node)
        {
            case UsingDirectiveSyntax directive when directive.GlobalKeyword.IsKind(SyntaxKind.GlobalKeyword):
                GlobalUsings.Add(new CodePiece(directive));
                break;
            case UsingDirectiveSyntax or ExternAliasDirectiveSyntax:
                Context.Add(new CodePiece(node));
                break;
            case BaseNamespaceDeclarationSyntax space:
                NamespaceNames.Add(space.Name.ToString());
                break;
            case BaseTypeDeclarationSyntax type and not ExtensionBlockDeclarationSyntax:
                Types.Add(new TypeOutline(type, type.Identifier.ValueText));
                break;
            case DelegateDeclarationSyntax type:
                Types.Add(new TypeOutline(type, type.Identifier.ValueText));
                break;
            default:
                break;
        }
    }
}
