using System.Collections.Immutable;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Declarations;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.CSharp;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace AsmDsl.CodeFixes;

/// <summary>Offers to run a <c>Define</c> on first use, when it cannot be evaluated at build time.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(FirstUseCodeFixProvider))]
[System.Composition.Shared]
public sealed class FirstUseCodeFixProvider : CodeFixProvider
{
    private const string Title = "Run Define on first use";

    /// <inheritdoc/>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } = [Rules.NotEvaluable.Id];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => WellKnownFixAllProviders.BatchFixer;

    /// <inheritdoc/>
    public override async Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        // The attribute may be on another part of the class, in another file.
        var attribute = await FindAttributeAsync(context).ConfigureAwait(false);
        if (attribute is not null && context.Document.Project.GetDocument(attribute.SyntaxTree) is { } document)
        {
            var action = CodeAction.Create(Title, cancellation => SetOptionAsync(document, attribute, cancellation), equivalenceKey: Title);
            context.RegisterCodeFix(action, context.Diagnostics);
        }
    }

    private static async Task<AttributeSyntax?> FindAttributeAsync(CodeFixContext context)
    {
        var cancellation = context.CancellationToken;
        var root = await context.Document.GetSyntaxRootAsync(cancellation).ConfigureAwait(false);
        var model = await context.Document.GetSemanticModelAsync(cancellation).ConfigureAwait(false);
        if (root?.FindNode(context.Span).FirstAncestorOrSelf<TypeDeclarationSyntax>() is not { } part)
        {
            return null;
        }

        var attribute = model.GetDeclaredSymbol(part, cancellation)?.FindAttribute(KnownAttributes.Program);
        return attribute?.ApplicationSyntaxReference is { } reference
            ? await reference.GetSyntaxAsync(cancellation).ConfigureAwait(false) as AttributeSyntax
            : null;
    }

    private static async Task<Solution> SetOptionAsync(Document document, AttributeSyntax attribute, CancellationToken cancellation)
    {
        var root = await attribute.SyntaxTree.GetRootAsync(cancellation).ConfigureAwait(false);
        return document.WithSyntaxRoot(root.ReplaceNode(attribute, WithOption(attribute))).Project.Solution;
    }

    private static AttributeSyntax WithOption(AttributeSyntax attribute)
    {
        var option = SyntaxFactory.ParseAttributeArgumentList($"({KnownAttributes.FirstUseOption} = true)")!.Arguments[0];
        var arguments = attribute.ArgumentList?.Arguments ?? [];
        var earlier = arguments.FirstOrDefault(given => given.NameEquals?.Name.Identifier.ValueText == KnownAttributes.FirstUseOption);
        return earlier is null
            ? attribute.AddArgumentListArguments(option)
            : attribute.ReplaceNode(earlier, option.WithTriviaFrom(earlier));
    }
}
