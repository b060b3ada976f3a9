using AsmDsl.Diagnostics;

namespace AsmDsl.Analysis;

/// <summary>What the rules have found, held back until it is known that it can be trusted.</summary>
internal sealed class Findings
{
    private readonly Dictionary<CodeNode, List<AssemblyDiagnostic>> byNode = [];

    public IEnumerable<AssemblyDiagnostic> Items => byNode.OrderBy(entry => entry.Key.Index).SelectMany(entry => entry.Value);

    public bool HasWarnings => byNode.Values.Any(found => found.Exists(item => item.Severity == AssemblySeverity.Warning));

    public bool Has(CodeNode node) => byNode.ContainsKey(node);

    public void Report(Rule rule, CodeNode node, string message, Fix? fix = null)
    {
        if (node.Module.IsLibrary)
        {
            return;
        }

        var found = At(node);
        if (!found.Exists(item => item.Rule == rule))
        {
            found.Add(new AssemblyDiagnostic(rule, node.Span, message) { Fix = fix });
        }
    }

    /// <summary>Takes back what was said about an instruction, now that the real mistake has been found.</summary>
    public void Retract(CodeNode node) => byNode.Remove(node);

    public void Retract(Func<CodeNode, Rule, bool> isInDoubt)
    {
        foreach (var entry in byNode)
        {
            entry.Value.RemoveAll(item => isInDoubt(entry.Key, item.Rule));
        }
    }

    public void Add(Findings other)
    {
        foreach (var entry in other.byNode)
        {
            At(entry.Key).AddRange(entry.Value);
        }
    }

    private List<AssemblyDiagnostic> At(CodeNode node)
    {
        if (!byNode.TryGetValue(node, out var found))
        {
            found = [];
            byNode[node] = found;
        }

        return found;
    }
}
