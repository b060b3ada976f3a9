using System.Collections.Immutable;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Diagnostics;

namespace AsmDsl.Generator.Reporting;

/// <summary>Every rule, as Roslyn describes one.</summary>
internal static class RuleDescriptors
{
    /// <summary>The MSBuild property that gives the web address of the docs folder.</summary>
    private const string DocsUrlProperty = "build_property.AsmDslDocsUrl";

    public static ImmutableArray<DiagnosticDescriptor> All { get; } = [.. Rules.All.Select(Describe)];

    public static DiagnosticDescriptor For(Rule rule) => All.First(descriptor => descriptor.Id == rule.Id);

    /// <summary>A finding's rule may be milder than the descriptor of its id, where a mistake seldom does harm.</summary>
    public static DiagnosticSeverity SeverityOf(Rule rule) => rule.Severity switch
    {
        AssemblySeverity.Error => DiagnosticSeverity.Error,
        AssemblySeverity.Warning => DiagnosticSeverity.Warning,
        _ => DiagnosticSeverity.Info,
    };

    /// <summary>The address of the docs, or null if the project gives none that an editor would follow.</summary>
    public static string? DocsUrl(AnalyzerConfigOptions globalOptions)
    {
        globalOptions.TryGetValue(DocsUrlProperty, out var value);
        var isWebAddress = Uri.TryCreate(value, UriKind.Absolute, out var url) && url.Scheme is "http" or "https";
        return isWebAddress ? value!.TrimEnd('/') : null;
    }

    /// <summary>The same diagnostic, with a link to its rule's page if the project says where the docs are.</summary>
    public static Diagnostic WithHelpLink(this Diagnostic diagnostic, AnalyzerConfigOptions globalOptions) =>
        diagnostic.WithHelpLink(DocsUrl(globalOptions));

    /// <summary>The same diagnostic, with a link to its rule's page unless <paramref name="docsUrl"/> is null.</summary>
    public static Diagnostic WithHelpLink(this Diagnostic diagnostic, string? docsUrl)
    {
        if (docsUrl is null)
        {
            return diagnostic;
        }

        var plain = diagnostic.Descriptor;
        var linked = new DiagnosticDescriptor(
            plain.Id,
            plain.Title,
            plain.MessageFormat,
            plain.Category,
            plain.DefaultSeverity,
            plain.IsEnabledByDefault,
            plain.Description,
            $"{docsUrl}/rules/{plain.Id}.md",
            [.. plain.CustomTags]);
        var message = diagnostic.GetMessage(System.Globalization.CultureInfo.InvariantCulture);
        return Diagnostic.Create(
            linked, diagnostic.Location, diagnostic.Severity, diagnostic.AdditionalLocations, diagnostic.Properties, message);
    }

    private static DiagnosticDescriptor Describe(Rule rule) => new(
        rule.Id,
        rule.Title,
        "{0}",
        "AsmDsl",
        SeverityOf(rule),
        isEnabledByDefault: true,
        description: new Explanation(rule));

    /// <summary>A rule's explanation, which is read only when an editor or a log shows it.</summary>
    private sealed class Explanation(Rule rule) : LocalizableString
    {
        private string? text;

        private string Id => rule.Id;

        protected override string GetText(IFormatProvider? formatProvider) => text ??= RulePage.Of(rule).Explanation;

        protected override bool AreEqual(object? other) => other is Explanation explanation && explanation.Id == Id;

        protected override int GetHash() => Id.GetHashCode();
    }
}
