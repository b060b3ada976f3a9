using System.Collections.Immutable;
using AsmDsl.Diagnostics;
using Microsoft.CodeAnalysis;

namespace AsmDsl.Generator.Reporting;

/// <summary>Every rule, as Roslyn describes one.</summary>
internal static class RuleDescriptors
{
    private const string RulePages = "docs/rules/";

    public static ImmutableArray<DiagnosticDescriptor> All { get; } = [.. Rules.All.Select(Describe)];

    public static DiagnosticDescriptor For(Rule rule) => All.First(descriptor => descriptor.Id == rule.Id);

    private static DiagnosticDescriptor Describe(Rule rule) => new(
        rule.Id,
        rule.Title,
        "{0}",
        "AsmDsl",
        rule.Severity switch
        {
            AssemblySeverity.Error => DiagnosticSeverity.Error,
            AssemblySeverity.Warning => DiagnosticSeverity.Warning,
            _ => DiagnosticSeverity.Info,
        },
        isEnabledByDefault: true,
        helpLinkUri: $"{RulePages}{rule.Id}.md");
}
