using System.Collections.Immutable;
using AsmDsl.Analyzers.Builders;
using AsmDsl.Diagnostics;
using AsmDsl.Generator.Reporting;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CodeActions;
using Microsoft.CodeAnalysis.CodeFixes;
using Microsoft.CodeAnalysis.Text;

namespace AsmDsl.CodeFixes;

/// <summary>Makes the changes to builder chains that the analyzer has attached to its diagnostics.</summary>
[ExportCodeFixProvider(LanguageNames.CSharp, Name = nameof(BuilderCodeFixProvider))]
[System.Composition.Shared]
public sealed class BuilderCodeFixProvider : CodeFixProvider
{
    /// <inheritdoc/>
    /// <remarks>One rule is left to <see cref="FirstUseCodeFixProvider"/>, so that <c>dotnet format</c> has a single fixer for it.</remarks>
    public override ImmutableArray<string> FixableDiagnosticIds { get; } =
        [.. RuleDescriptors.All.Select(rule => rule.Id).Where(id => id != Rules.NotEvaluable.Id)];

    /// <inheritdoc/>
    public override FixAllProvider GetFixAllProvider() => FixAllProvider.Create(async (context, document, diagnostics) =>
    {
        var fixes = diagnostics.Select(TextFix.Of).OfType<TextFix>().Where(fix => fix.Title == context.CodeActionEquivalenceKey);
        return await ApplyAsync(document, fixes, context.CancellationToken).ConfigureAwait(false);
    });

    /// <inheritdoc/>
    public override Task RegisterCodeFixesAsync(CodeFixContext context)
    {
        foreach (var diagnostic in context.Diagnostics)
        {
            if (TextFix.Of(diagnostic) is { } fix)
            {
                var action = CodeAction.Create(
                    fix.Title, cancellation => ApplyAsync(context.Document, [fix], cancellation), equivalenceKey: fix.Title);
                context.RegisterCodeFix(action, diagnostic);
            }
        }

        return Task.CompletedTask;
    }

    /// <summary>Makes each fix whole, or not at all if it overlaps an earlier one.</summary>
    private static async Task<Document> ApplyAsync(Document document, IEnumerable<TextFix> fixes, CancellationToken cancellation)
    {
        var changes = new List<TextChange>();
        foreach (var fix in fixes.OrderBy(fix => fix.Changes[0].Span))
        {
            if (!fix.Changes.Any(change => changes.Exists(made => made.Span.OverlapsWith(change.Span))))
            {
                changes.AddRange(fix.Changes);
            }
        }

        var text = await document.GetTextAsync(cancellation).ConfigureAwait(false);
        return document.WithText(text.WithChanges(changes.OrderBy(change => change.Span)));
    }
}
