using AsmDsl.Diagnostics;

namespace AsmDsl.Analysis;

/// <summary>What the rules have found, held back until it is known that it can be trusted.</summary>
internal sealed class Findings
{
    private readonly List<AssemblyDiagnostic> items = [];

    public IReadOnlyList<AssemblyDiagnostic> Items => items;

    public void Report(Rule rule, CodeNode node, string message, Fix? fix = null)
    {
        if (!node.Module.IsLibrary)
        {
            items.Add(new AssemblyDiagnostic(rule, node.Span, message) { Fix = fix });
        }
    }
}
